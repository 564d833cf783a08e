using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using Microsoft.Extensions.Time.Testing;

namespace ResponseParsing.Middleware.Tests;

public class RuleOrderTests
{
    [Theory]
    [InlineData(true, 2)]
    [InlineData(false, 1)]
    public async Task The_last_rule_that_has_a_setting_gives_it(bool laterHasThem, int expected)
    {
        var clock = new FakeTimeProvider();
        var logger = new FakeLogger();
        List<int> asked = [];
        using var client = HttpPipeline.CreateClient(
            new UrlRulesHandler(Numbered(1), laterHasThem ? Numbered(2) : new UrlRule("*")) { TimeProvider = clock },
            new RequestLoggingHandler(logger) { TimeProvider = clock },
            new Clients.NoNetwork());
        var sending = client.TryGetParsedAsync<int>("https://shop.example/");
        clock.Advance(TimeSpan.FromSeconds(5));
        Assert.Equal([expected], asked);
        Assert.Equal((LogLevel)(2 + expected), logger.LatestRecord.Level);

        clock.Advance(TimeSpan.FromSeconds(60));
        Assert.Contains($"{10 * expected}", (await sending).Error.Message);

        UrlRule Numbered(int number) => new("*")
        {
            Timeout = TimeSpan.FromSeconds(10 * number),
            LogThresholds = [new LogThreshold(TimeSpan.FromSeconds(1), (LogLevel)(2 + number))],
            Mock = MockAnswer.From((_, token) =>
            {
                asked.Add(number);
                return new TaskCompletionSource<HttpResponseMessage>().Task.WaitAsync(token);
            }),
        };
    }

    [Fact]
    public async Task A_rules_registry_decides_the_Accept_header()
    {
        var mock = Clients.Answering(MockAnswer.Json(1));
        var onlyJson = new ParseOptions { Registry = ParserRegistry.Empty.With("application/json") };
        using var client = mock.Client(new UrlRulesHandler(new UrlRule("*") { ParseOptions = onlyJson }));
        await client.GetParsedAsync<int>("/");
        Assert.Equal("application/json", mock.Calls[0].Headers["Accept"]);
    }

    [Fact]
    public async Task A_request_that_is_sent_again_elsewhere_loses_its_first_rule()
    {
        var mock = Clients.Answering(MockAnswer.Json(2));
        var failover = new DelegateHandler(async (request, next, token) =>
        {
            (await next(request, token)).Dispose();
            request.RequestUri = new Uri("https://other.example/");
            return await next(request, token);
        });
        var rule = new UrlRule("https://shop.example/*") { Mock = MockAnswer.Json(1) };
        using var client = mock.Client(failover, new UrlRulesHandler(rule));
        Assert.Equal(2, await client.GetParsedAsync<int>("/"));
    }

    [Fact]
    public void A_bad_header_is_explained_without_its_value()
    {
        var rule = new UrlRule("*") { Headers = { ["X-Key"] = "secret\n" } };
        string message = Assert.Throws<ArgumentException>(() => new UrlRulesHandler(rule)).Message;
        Assert.Contains("has a control character", message);
        Assert.DoesNotContain("secret", message);
    }
}
