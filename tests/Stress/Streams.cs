using System.Diagnostics;
using MediumTypes.AspNetCore;
using MediumTypes.Formats;
using Microsoft.AspNetCore.Builder;
using ResponseParsing;
using TestSupport;
using static Stress.Bodies;

namespace Stress;

/// <summary>Honest bodies that are far larger than the heap.</summary>
internal static class Streams
{
    private const int LineLength = 128;
    private const int Blocks = 32_768;
    private const int Rows = 4_000_000;

    private static readonly Pet LongNamed = new() { Id = 7, Name = new string('a', 100) };

    public static async Task RunAsync(CancellationToken token)
    {
        var csv = new CsvFormat();
        await using var server = await Server.StartAsync(
            app =>
            {
                app.Serve(
                    "/ndjson",
                    "application/x-ndjson",
                    "",
                    Block("{\"id\":7,\"name\":\"".PadRight(LineLength - 3, 'a') + "\"}\n"),
                    Blocks);
                app.MapGet("/csv", () => Negotiated.Ok(AsyncEnumerable.Repeat(LongNamed, Rows)));
                app.MapPost(
                    "/csv",
                    async (Body<IAsyncEnumerable<Pet>> pets) => await pets.Value.CountAsync(pet => pet.Id == 7, token))
                    .WithMetadata(new Microsoft.AspNetCore.Mvc.DisableRequestSizeLimitAttribute());
            },
            services => services.AddContentNegotiation(options => options.Add(csv)));
        var client = server.Client;

        await CountAsync(
            "2 GiB of NDJSON",
            (long)Blocks * BlockSize / LineLength,
            client.GetParsedStreamAsync<Pet>("/ndjson", token));
        await CountAsync(
            "400 MB of CSV, written and read", Rows, client.GetParsedStreamAsync<Pet>("/csv", EveryFormat, token));

        var watch = Stopwatch.StartNew();
        int posted = await client.SendParsedAsync<int>(
            HttpMethod.Post, "/csv", csv.CreateContent(AsyncEnumerable.Repeat(LongNamed, Rows)), token);
        Report(posted == Rows, $"400 MB of CSV, posted: {posted} items in {watch.Elapsed.TotalSeconds:0.0} s");

        var folder = Directory.CreateTempSubdirectory();
        try
        {
            watch.Restart();
            var file = await client.DownloadAsync("/ndjson", folder.FullName, token);
            Report(
                file.Length == (long)Blocks * BlockSize,
                $"A download: {file.Length} bytes in {watch.Elapsed.TotalSeconds:0.0} s");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task CountAsync(string what, long expected, IAsyncEnumerable<Pet> pets)
    {
        var heap = new HeapWatch();
        var watch = Stopwatch.StartNew();
        long count = 0;
        await foreach (var pet in pets)
        {
            count += pet.Id == 7 ? 1 : 0;
            if (count % (1 << 19) == 0)
            {
                heap.Sample();
            }
        }

        Report(count == expected, $"{what}: {count} items in {watch.Elapsed.TotalSeconds:0.0} s; {heap.Verdict()}");
    }

    private static void Report(bool isWhole, string what) =>
        Console.WriteLine(isWhole ? what : throw new InvalidOperationException($"Not all arrived. {what}"));
}
