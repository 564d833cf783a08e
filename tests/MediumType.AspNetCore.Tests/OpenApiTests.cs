using System.Text.Json;
using Microsoft.AspNetCore.Http.HttpResults;

namespace MediumTypes.AspNetCore.Tests;

public class OpenApiTests
{
    private const string PetTypes = "application/json, application/xml, text/csv; header=absent";
    private const string Refused = "406: application/problem+json";

    [Theory]
    [InlineData("/result", $"200: {PetTypes} | {Refused}")]
    [InlineData("/created", $"201: {PetTypes} | {Refused}")]
    [InlineData("/plain", $"200: {PetTypes} | {Refused}")]
    [InlineData("/declared", $"200: {PetTypes} | {Refused}")]
    [InlineData("/union", $"200: {PetTypes} | 404:  | {Refused}")]
    [InlineData("/text", $"200: application/json, application/xml, text/plain | {Refused}")]
    [InlineData("/passed", "201: application/json")]
    [InlineData("/versions", $"200: application/json, a/v1+json, a/v2+json | {Refused}")]
    public async Task The_document_lists_the_offers_and_the_406(string path, string responses)
    {
        await using var server = await Server.StartAsync(
            app =>
            {
                app.MapOpenApi();
                app.MapGet("/result", () => Negotiated.Ok(Pet.Zoe));
                app.MapGet("/created", () => Negotiated.Created("/", Pet.Zoe));
                var group = app.MapGroup("").WithContentNegotiation();
                group.MapGet("/plain", () => Task.FromResult(Pet.Zoe));
                group.MapGet("/declared", () => Results.Ok(Pet.Zoe)).Produces<Pet>();
                group.MapGet("/union", Results<Ok<Pet>, NotFound> () => TypedResults.NotFound());
                group.MapGet("/text", () => "a");
                group.MapGet("/passed", () => TypedResults.Created("/", Pet.Zoe));
                app.MapGet("/versions", () => 1).WhenAccepts("a/v1+json");
                app.MapGet("/versions", () => Negotiated.Ok(Pet.Zoe)).WhenAccepts("a/v2+json");
                app.MapGet("/versions", () => Pet.Zoe);
            },
            services => Checks.AllFormats(services.AddOpenApi()));
        var document = JsonElement.Parse(await server.Client.GetStringAsync("/openapi/v1.json"));
        Assert.Equal(responses, string.Join(" | ", document.GetProperty("paths").GetProperty(path).GetProperty("get").GetProperty("responses").EnumerateObject()
            .OrderBy(response => response.Name)
            .Select(response => $"{response.Name}: {(response.Value.TryGetProperty("content", out var content) ? string.Join(", ", content.EnumerateObject().Select(type => type.Name)) : "")}")));
    }
}
