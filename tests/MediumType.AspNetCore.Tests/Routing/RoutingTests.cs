namespace MediumTypes.AspNetCore.Tests;

public class RoutingTests
{
    private const string V1 = "application/vnd.shop.v1+json", V2 = "application/vnd.shop.v2+json";

    [Theory]
    [InlineData("/versioned", V2, "2", V2)]
    [InlineData("/versioned", $"{V2};q=0.5, {V1}", "1", V1)]
    [InlineData("/versioned", $"{V2}, {V1}", "2", V2)]
    [InlineData("/versioned", $"{V1};q=0, */*", "2", V2)]
    [InlineData("/versioned", null, "1", V1)]
    [InlineData("/versioned", "text/*", "<p>", "text/html")]
    [InlineData("/fallback", V2, "2", V2)]
    [InlineData("/fallback", $"{V2}, */*", "2", V2)]
    [InlineData("/fallback", "application/*+json", "2", V2)]
    [InlineData("/fallback", "*/*", "0", "application/json")]
    [InlineData("/fallback", "image/png", "0", "application/json")]
    [InlineData("/fallback", $"application/json, {V2};q=0.1", "0", "application/json")]
    [InlineData("/items/7", V2, "7", V2)]
    [InlineData("/items/x", V1, "-1", V1)]
    [InlineData("/xml", "application/vnd.shop+xml", Checks.ZoeXml, "application/vnd.shop+xml")]
    [InlineData("/mvc/pet", V2, Checks.ZoeJson, V2)]
    public async Task The_preferred_endpoint_answers_in_its_own_type(
        string path, string accept, string body, string type)
    {
        await using var server = await StartAsync();
        Assert.Equal((200, type, body), await server.SeenAsync(path, accept));
        Assert.Contains("Accept", (await server.SendAsync(path, accept)).Headers.Vary);
    }

    [Fact]
    public async Task With_no_fallback_on_its_path_a_request_is_refused()
    {
        await using var server = await StartAsync();
        Assert.Equal([V1, V2, "text/html"], await server.RefusedAsync("/versioned", "image/png"));
        Assert.Equal([V2], await server.RefusedAsync("/items/7", V1));
        await server.RefusedAsync("/fallback", new string('a', 40_000), status: 431);
        Assert.Equal(405, (await server.SeenAsync("/versioned", V1, "DELETE")).Status);
    }

    [Fact]
    public async Task Missing_services_and_wildcards_are_clear_errors()
    {
        await using var app = WebApplication.CreateSlimBuilder(["--hostBuilder:reloadConfigOnChange=false"]).Build();
        Assert.Throws<ArgumentException>(() => app.MapGet("/a", () => 1).WhenAccepts("*/*"));
        app.MapGet("/b", () => 1).WhenAccepts(V1);
        var sources = ((Microsoft.AspNetCore.Routing.IEndpointRouteBuilder)app).DataSources;
        Assert.Contains(
            "AddContentNegotiation",
            Assert.Throws<InvalidOperationException>(() => sources.Single().Endpoints).Message);
    }

    private static Task<Server> StartAsync() => Server.StartAsync(
        app =>
        {
            app.MapGet("/versioned", () => 1).WhenAccepts(V1);
            app.MapGet("/versioned", () => Negotiated.Ok(2)).WhenAccepts(V2);
            app.MapGet("/versioned", () => 3).WhenAccepts(V2);
            app.MapGet("/versioned", () => "<p>").WhenAccepts("text/html");
            app.MapGet("/fallback", () => 2).WhenAccepts(V2);
            app.MapGet("/fallback", (HttpResponse response) =>
            {
                response.Headers.Vary = "Origin";
                return 0;
            });
            app.MapGet("/items/{id:int}", (int id) => id).WhenAccepts(V2);
            app.MapGet("/items/{name}", () => -1).WhenAccepts(V1);
            app.MapGet("/xml", () => Pet.Zoe).WhenAccepts("application/vnd.shop+xml");
            app.MapControllers().WhenAccepts(V2);
            app.MapGet("/{**rest}", () => "catch-all");
        },
        services => Checks.AllFormats(services.AddTestControllers().Services));
}
