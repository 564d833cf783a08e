namespace MediumTypes.AspNetCore.Tests;

public class RoutingInAppsTests
{
    private const string V2 = "application/vnd.shop.v2+json";

    [Theory]
    [InlineData("/created", V2, 201)]
    [InlineData("/created", "application/vnd.shop.v2+xml", 201)]
    [InlineData("/at-route", V2, 201)]
    [InlineData("/accepted", V2, 202)]
    public async Task Every_success_with_a_value_has_the_routed_type(string path, string type, int status)
    {
        await using var server = await Server.StartAsync(
            app =>
            {
                app.MapGet("/pets/{id}", () => 1).WithName("pet");
                app.MapPost(
                    "/created",
                    () => Results.Created("/pets/7", Pet.Zoe)).WhenAccepts(V2, "application/vnd.shop.v2+xml");
                app.MapPost(
                    "/at-route", () => TypedResults.CreatedAtRoute(Pet.Zoe, "pet", new { id = 7 })).WhenAccepts(V2);
                app.MapPost("/accepted", () => TypedResults.Accepted("/pets/7", Pet.Zoe)).WhenAccepts(V2);
            },
            Checks.AllFormats);
        using var response = await server.SendAsync(path, type, "POST");
        Assert.Equal((status, type), ((int)response.StatusCode, response.Content.Headers.ContentType.MediaType));
        Assert.EndsWith("/pets/7", response.Headers.Location.OriginalString);
        Assert.Equal(type == V2 ? Checks.ZoeJson : Checks.ZoeXml, await response.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_routed_refusal_has_the_endpoints_CORS_headers()
    {
        await using var server = await Server.StartAsync(
            app =>
            {
                app.UseCors();
                app.MapGet("/", () => 1)
                    .WhenAccepts(V2)
                    .RequireCors(policy => policy.WithOrigins("https://shop.example"));
            },
            services => services.AddCors().AddContentNegotiation());
        server.Client.DefaultRequestHeaders.Add("Origin", "https://shop.example");
        using var response = await server.SendAsync("/", "image/png");
        Assert.Equal(
            (406, "https://shop.example"),
            ((int)response.StatusCode, response.Headers.GetValues("Access-Control-Allow-Origin").Single()));
    }

    [Theory]
    [InlineData("/pets/7", "a.example", V2, "\"v2\"")]
    [InlineData("/pets/7", "b.example", V2, "\"v2 of b\"")]
    [InlineData("/pets/7", "a.example", "*/*", "any")]
    [InlineData("/pets/7", "b.example", "*/*", "any of b")]
    [InlineData("/pets/new", "b.example", V2, "new")]
    public async Task The_better_route_and_the_named_host_come_before_Accept(
        string path, string host, string accept, string body)
    {
        await using var server = await Server.StartAsync(
            app =>
            {
                app.MapGet("/pets/{id}", () => "v2").WhenAccepts(V2);
                app.MapGet("/pets/{id}", () => "v2 of b").WhenAccepts(V2).RequireHost("b.example");
                app.MapGet("/pets/{id}", () => "any");
                app.MapGet("/pets/{id}", () => "any of b").RequireHost("b.example");
                app.MapGet("/pets/new", () => "new");
            },
            services => services.AddContentNegotiation());
        server.Client.DefaultRequestHeaders.Host = host;
        Assert.Equal(body, (await server.SeenAsync(path, accept)).Body);
    }
}
