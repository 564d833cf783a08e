using System.Text.Json;

namespace MediumTypes.AspNetCore.Tests;

internal static class Checks
{
    public const string ZoeJson = """{"id":7,"name":"Zoë"}""";
    public const string ZoeXml = """<?xml version="1.0" encoding="utf-8"?><Pet><Id>7</Id><Name>Zoë</Name></Pet>""";

    public static void AllFormats(IServiceCollection services) => services.AddContentNegotiation(options => options
        .AddJson().AddXml().AddText().AddNdjson().AddServerSentEvents()
        .Add<Pet>(
            "text/csv; header=absent", (response, pet, token) => response.WriteAsync($"{pet.Id},{pet.Name}", token)));

    public static IMvcBuilder AddTestControllers(this IServiceCollection services) =>
        services.AddControllers().AddApplicationPart(typeof(Checks).Assembly).UseMediumTypeNegotiation();

    /// <summary>The status, the media type's name and the body.</summary>
    public static async Task<(int Status, string Type, string Body)> SeenAsync(
        this Server server, string path, string accept, string method = "GET")
    {
        using var response = await server.SendAsync(path, accept, method);
        return ((int)response.StatusCode, response.Content.Headers.ContentType?.MediaType, await response.Content.ReadAsStringAsync());
    }

    public static Task<HttpResponseMessage> PostAsync(
        this Server server, string path, string type, string body, string coding = null) =>
        server.PostAsync(path, type, System.Text.Encoding.UTF8.GetBytes(body), coding);

    public static Task<HttpResponseMessage> PostAsync(
        this Server server, string path, string type, byte[] body, string coding = null)
    {
        var content = new ByteArrayContent(body);
        foreach (var (name, value) in new[] { ("Content-Type", type), ("Content-Encoding", coding) }.Where(header => header.Item2 is not null))
        {
            content.Headers.TryAddWithoutValidation(name, value);
        }

        return server.Client.PostAsync(path, content);
    }

    public static async Task<(int Status, string Body)> SeenAsync(this Task<HttpResponseMessage> sending)
    {
        using var response = await sending;
        return ((int)response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    public static async Task<string[]> RefusedAsync(
        this Server server, string path, string accept, string method = "GET", int status = 406)
    {
        using var response = await server.SendAsync(path, accept, method);
        Assert.Equal(
            (status, "application/problem+json", null),
            ((int)response.StatusCode, response.Content.Headers.ContentType?.MediaType, response.Headers.Location));
        Assert.Equal(["Accept"], response.Headers.Vary);
        var problem = JsonElement.Parse(await response.Content.ReadAsStringAsync());
        Assert.Equal(status, problem.GetProperty("status").GetInt32());
        return problem.Texts("available");
    }
}
