using System.Text.Json;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.Swagger;

namespace MediumTypes.AspNetCore.Tests;

public record PetV2(string[] Names);

public class GeneratorTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_body_lists_each_request_type_with_its_values_schema(bool swashbuckle)
    {
        var document = await DocumentAsync(swashbuckle);
        var operation = document.GetProperty("paths").GetProperty("/body").GetProperty("post");
        Assert.Equal(
            "application/json: id name | application/xml: id name | text/x-pet: id name",
            Content(document, operation.GetProperty("requestBody")));
        Assert.True(operation.GetProperty("requestBody").Flag("required"));
        Assert.False(operation.TryGetProperty("parameters", out _));

        var action = document.GetProperty("paths").GetProperty("/mvc/echo").GetProperty("post");
        Assert.Contains("text/x-pet: id name", Content(document, action.GetProperty("requestBody")));
        Assert.Contains("text/x-pet: id name", Content(document, action.GetProperty("responses").GetProperty("200")));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Each_version_has_its_schema_its_parameters_and_its_body(bool swashbuckle)
    {
        var document = await DocumentAsync(swashbuckle);
        var operations = document.GetProperty("paths").GetProperty("/versions/{id}");
        var put = operations.GetProperty("put");
        Assert.Equal(
            "a/v1+json: id name | a/v2+json: names",
            Content(document, put.GetProperty("responses").GetProperty("200")));
        Assert.Equal("application/json: id name or names", Content(document, put.GetProperty("requestBody")));
        Assert.Equal(
            ["id True", "old False", "young False"],
            put.GetProperty("parameters")
                .EnumerateArray()
                .Select(parameter => $"{parameter.Text("name")} {parameter.Flag("required")}"));
        Assert.Equal(
            "application/json: names", Content(document, operations.GetProperty("post").GetProperty("requestBody")));
    }

    private static string Content(JsonElement document, JsonElement owner) => string.Join(
        " | ", owner.GetProperty("content")
            .EnumerateObject()
            .Select(type => $"{type.Name}: {Members(document, type.Value.GetProperty("schema"))}"));

    private static string Members(JsonElement document, JsonElement schema)
    {
        if (schema.Text("$ref") is { } reference)
        {
            return Members(
                document,
                document.GetProperty("components").GetProperty("schemas").GetProperty(reference.Split('/')[^1]));
        }

        return schema.TryGetProperty("anyOf", out var options)
            ? string.Join(" or ", options.EnumerateArray().Select(option => Members(document, option)))
            : string.Join(' ', schema.GetProperty("properties").EnumerateObject().Select(member => member.Name));
    }

    private static async Task<JsonElement> DocumentAsync(bool swashbuckle)
    {
        await using var server = await Server.StartAsync(
            app =>
            {
                app.MapOpenApi();
                app.MapControllers();
                app.MapPost("/body", (Body<Pet> pet) => Negotiated.Ok(pet.Value));
                app.MapPut("/versions/{id}", (int id, int old, Pet pet) => pet).WhenAccepts("a/v1+json");
                app.MapPut("/versions/{id}", (int id, int young, PetV2 pet) => pet).WhenAccepts("a/v2+json");
                app.MapPost("/versions/{id}", (int id) => 1).WhenAccepts("a/v1+json");
                app.MapPost("/versions/{id}", (int id, PetV2 pet) => 2).WhenAccepts("a/v2+json");
            },
            services => services.AddOpenApi().AddEndpointsApiExplorer().AddSwaggerGen()
                .AddContentNegotiation(options => options.AddJson().AddXml().Add(new PetLineFormat()))
                .AddTestControllers());
        return JsonElement.Parse(swashbuckle
            ? await server.Services.GetRequiredService<ISwaggerProvider>()
                .GetSwagger("v1")
                .SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_0)
            : await server.Client.GetStringAsync("/openapi/v1.json"));
    }
}
