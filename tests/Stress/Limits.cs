using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using System.Xml.Linq;
using MediumTypes.AspNetCore;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using ResponseParsing;
using TestSupport;

namespace Stress;

/// <summary>Hostile bodies and headers against the default limits, and one very long honest stream.</summary>
internal static class Limits
{
    private const int LineLength = 128, LinesInBlock = 512, Blocks = 32_768;

    // No client reads this far, so it stands for no end.
    private const int Endless = 100_000;

    public static async Task RunAsync(CancellationToken token)
    {
        await using var server = await Server.StartAsync(app =>
        {
            // 160 gzip members of 64 MiB of zeros make 10 GiB.
            Serve(app, "/bomb", "application/json", "", Gzip(64), 160, "gzip");
            Serve(app, "/endless", "text/plain", "", Block("a"), Endless);
            Serve(app, "/line", "application/x-ndjson", "\"", Block("a"), Endless);
            Serve(app, "/event", "text/event-stream", "data: ", Block("a"), Endless);
            Serve(app, "/json", "application/json", "", Block("["), 160);
            Serve(app, "/xml", "application/xml", "", Block("<a >"), 160);
            Serve(app, "/ndjson", "application/x-ndjson", "", Block("{\"id\":7,\"name\":\"".PadRight(LineLength - 3, 'a') + "\"}\n"), Blocks);
            app.MapGet("/pet", () => Negotiated.Ok(Pet.Zoe));
        });
        var client = server.Client;
        await client.GetParsedAsync<Pet>("/pet", null, token);

        await RefusedAsync("gzip that expands to 10 GiB", "MaxBodySize", () => client.GetParsedAsync<object>("/bomb", null, token));
        await RefusedAsync("endless body", "MaxBodySize", () => client.GetParsedAsync<string>("/endless", null, token));
        await RefusedAsync("endless line", "MaxItemSize", () => client.GetParsedStreamAsync<string>("/line", null, token).CountAsync(token).AsTask());
        await RefusedAsync("endless event", "MaxItemSize", () => client.GetParsedStreamAsync<string>("/event", null, token).CountAsync(token).AsTask());
        await RefusedAsync("10 MiB of nested JSON", "MaxJsonDepth", () => client.GetParsedAsync<object>("/json", null, token));
        await RefusedAsync("10 MiB of nested XML", "MaxXmlDepth", () => client.GetParsedAsync<XDocument>("/xml", null, token));
        await RefusedAsync("100,000-character Accept", "32768", () => server.SendAsync("/pet", new string('a', 100_000)).ParseAsync<Pet>(null, token));

        var heap = new HeapWatch();
        var watch = Stopwatch.StartNew();
        long count = 0;
        await foreach (var pet in client.GetParsedStreamAsync<Pet>("/ndjson", null, token))
        {
            count += pet.Id == 7 ? 1 : 0;
            if (count % (1 << 20) == 0)
            {
                heap.Sample();
            }
        }

        Console.WriteLine(count == LinesInBlock * Blocks
            ? $"2 GiB of NDJSON: {count} items in {watch.Elapsed.TotalSeconds:0.0} s; {heap.Verdict()}"
            : throw new InvalidOperationException($"Only {count} items arrived."));
    }

    private static async Task RefusedAsync(string what, string mentions, Func<Task> read)
    {
        var watch = Stopwatch.StartNew();
        try
        {
            await read();
        }
        catch (ResponseException exception) when (exception.Message.Contains(mentions))
        {
            Console.WriteLine($"{what}: refused in {watch.ElapsedMilliseconds} ms\n    {exception.Message}");
            return;
        }

        throw new InvalidOperationException($"{what} was not refused.");
    }

    private static void Serve(WebApplication app, string path, string contentType, string start, byte[] block, int times, string coding = null) =>
        app.MapGet(path, async (HttpResponse response, CancellationToken aborted) =>
        {
            (response.ContentType, response.Headers.ContentEncoding) = (contentType, coding);
            await response.WriteAsync(start, aborted);
            for (int i = 0; i < times; i++)
            {
                await response.Body.WriteAsync(block, aborted);
            }
        });

    private static byte[] Block(string piece) => Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat(piece, LineLength * LinesInBlock / piece.Length)));

    private static byte[] Gzip(int mebibytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.SmallestSize))
        {
            byte[] zeros = new byte[1 << 20];
            for (int i = 0; i < mebibytes; i++)
            {
                gzip.Write(zeros);
            }
        }

        return packed.ToArray();
    }
}
