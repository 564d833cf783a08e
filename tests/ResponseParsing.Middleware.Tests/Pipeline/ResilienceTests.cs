using System.Collections.Concurrent;

namespace ResponseParsing.Middleware.Tests;

public class ResilienceTests
{
    [Fact]
    public async Task A_template_and_the_clients_options_survive_hedging_which_copies_the_request()
    {
        await using var server =
            await Server.StartAsync(app => app.MapGet("/pets/{id}", (int id) => Results.Text($"{id}", "text/html")));
        using var client = Clients.FromFactory(builder =>
        {
            builder.AddUrlParameters([new("host", server.Address.Authority)]).AddStandardHedgingHandler();
            builder.AddResponseParsing(new ParseOptions { ContentType = "application/json" });
        });
        using var response = await client.SendAsync(
            UrlTemplate.CreateRequest(HttpMethod.Get, "http://{host}/pets/{id}", [new("id", 7)]));
        Assert.Equal(("7", 7), (response.GetBody().ToString(), await response.ParseAsync<int>()));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_retry_resends_the_same_request_and_a_parse_error_is_not_retried(bool resilienceFirst)
    {
        ConcurrentQueue<string> seen = [];
        await using var server = await Server.StartAsync(
            app => app.Map("/v1/{name}", async (string name, HttpRequest request) =>
        {
            seen.Enqueue(
                $"{request.QueryString} {request.Headers["X-Key"]} {request.Headers.Accept} " +
                $"{await new StreamReader(request.Body).ReadToEndAsync()}");
            return name == "bad" ? Results.Text(
                "{oops", "application/json") : seen.Count < 3 ? Results.StatusCode(503) : Results.Ok(7);
        }));
        Action<IHttpClientBuilder>[] steps =
        [
            builder => builder.AddStandardResilienceHandler(options => options.Retry.Delay = TimeSpan.Zero),
            builder =>
                builder.AddUrlParameters([new("version", "v1")]).AddUrlRules(
                    new UrlRule("*") { Headers = { ["X-Key"] = "k" } })
                .AddRequestLogging().AddMiddleware((request, next, token) => next(request, token))
                .AddResponseParsing(new ParseOptions { Registry = ParserRegistry.Empty.With("application/json") }),
        ];
        using var client = Clients.FromFactory(
            builder => Array.ForEach(resilienceFirst ? steps : [steps[1], steps[0]], step => step(builder)));
        client.BaseAddress = server.Address;

        Assert.Equal(
            7,
            await client.SendParsedAsync<int>(
                UrlTemplate.CreateRequest(
                    HttpMethod.Post, "{version}/pets", [new("page", 2)]).WithBody(new { id = 1 })));
        Assert.Equal(Enumerable.Repeat("""?page=2 k application/json {"id":1}""", 3), seen);

        Assert.Equal(
            ResponseErrorKind.Parse,
            (await Assert.ThrowsAsync<ResponseException>(() => client.GetAsync("{version}/bad"))).Error.Kind);
        Assert.Equal(4, seen.Count);
    }
}
