using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Logging;

namespace Benchmarks;

public sealed record Order(int Id, string Customer, string Status, decimal Total, bool Paid, string[] Tags);

internal static class Payloads
{
    /// <summary>Orders whose JSON takes about this many bytes.</summary>
    public static Order[] Orders(int bytes) =>
        [.. Enumerable.Range(0, bytes / 100).Select(
            i => new Order(10_000 + i, $"Customer {i % 97:00}", "shipped", 10.5m + i % 80, i % 2 == 0, ["gift"]))];

    public static byte[] Json(int bytes) =>
        JsonSerializer.SerializeToUtf8Bytes(Orders(bytes), JsonSerializerOptions.Web);

    public static WebApplicationBuilder OnLoopback()
    {
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        return builder;
    }

    /// <summary>Kestrel on a free loopback port, answering every request with one JSON body.</summary>
    public static async Task<WebApplication> ServeAsync(byte[] json)
    {
        WebApplication app = OnLoopback().Build();
        app.Run(context =>
        {
            (context.Response.ContentType, context.Response.ContentLength) =
                ("application/json; charset=utf-8", json.Length);
            return context.Response.Body.WriteAsync(json).AsTask();
        });
        await app.StartAsync();
        return app;
    }
}
