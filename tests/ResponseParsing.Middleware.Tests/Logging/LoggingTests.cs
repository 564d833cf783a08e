using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using Microsoft.Extensions.Time.Testing;

namespace ResponseParsing.Middleware.Tests;

public class LoggingTests
{
    private const string Request = "GET https://shop.example/pets";

    private readonly FakeLogger _logger = new();
    private readonly FakeTimeProvider _clock = new();
    private readonly TaskCompletionSource<HttpResponseMessage> _answer = new();

    private IEnumerable<string> Lines =>
        _logger.Collector.GetSnapshot().Select(record => $"{record.Level}: {record.Message}");

    [Fact]
    public async Task A_slow_request_is_reported_at_each_threshold_until_it_ends()
    {
        var sending = SendAsync(request => request);
        _clock.Advance(TimeSpan.FromSeconds(1.9));
        Assert.Single(Lines);
        _clock.Advance(TimeSpan.FromSeconds(4.1));
        _answer.SetResult(new HttpResponseMessage());
        await sending;
        _clock.Advance(TimeSpan.FromMinutes(1));
        Assert.Equal(
            [
                $"Debug: {Request} started",
                $"Warning: {Request} is still running after 2000 ms",
                $"Error: {Request} is still running after 5000 ms",
                $"Information: {Request} returned 200 in 6000 ms",
            ],
            Lines);
        Assert.DoesNotContain(
            _logger.Collector.GetSnapshot().SelectMany(record => record.StructuredState),
            pair => pair.Value.Contains("secret"));
    }

    [Fact]
    public async Task A_requests_thresholds_win_and_a_failure_is_logged()
    {
        var sending =
            SendAsync(request => request.WithLogThresholds(new LogThreshold(TimeSpan.FromSeconds(3), LogLevel.Trace)));
        _clock.Advance(TimeSpan.FromSeconds(6));
        _answer.SetException(new HttpRequestException("reset"));
        Assert.Same(await Assert.ThrowsAsync<HttpRequestException>(() => sending), _logger.LatestRecord.Exception);
        Assert.Equal(
            [$"Trace: {Request} is still running after 3000 ms", $"Error: {Request} failed after 6000 ms"],
            Lines.Skip(1));
    }

    [Fact]
    public async Task A_rules_thresholds_win_and_an_error_status_is_a_warning()
    {
        var sending = SendAsync(request => request, new UrlRule("*") { LogThresholds = [] });
        _clock.Advance(TimeSpan.FromSeconds(6));
        _answer.SetResult(new HttpResponseMessage(HttpStatusCode.BadGateway));
        await sending;
        Assert.Equal([$"Warning: {Request} returned 502 in 6000 ms"], Lines.Skip(1));
    }

    private Task<HttpResponseMessage> SendAsync(
        Func<HttpRequestMessage, HttpRequestMessage> prepare, params UrlRule[] rules)
    {
        LogThreshold[] thresholds =
        [
            new(TimeSpan.FromSeconds(5), LogLevel.Error),
            new(TimeSpan.FromSeconds(2), LogLevel.Warning),
            new(TimeSpan.FromSeconds(30), LogLevel.Critical),
        ];
        return Clients.Answering(MockAnswer.From((_, _) => _answer.Task))
            .Client(
                new UrlRulesHandler(rules), new RequestLoggingHandler(_logger, thresholds) { TimeProvider = _clock })
            .SendAsync(
                prepare(
                    new HttpRequestMessage(
                        HttpMethod.Get,
                        "https://u:secret@shop.example/pets?key=secret")
                    { Headers = { { "X-Key", "secret" } } }));
    }
}
