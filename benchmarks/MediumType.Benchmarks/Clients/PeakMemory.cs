using System.Diagnostics;
using System.Globalization;
using System.Net.Http.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using ResponseParsing;

namespace Benchmarks.Clients;

/// <summary>
/// The peak working set of a process that reads one large JSON body of no stated length. The type keeps little of the
/// body, so that the figure shows what the reader holds.
/// </summary>
internal static class PeakMemory
{
    private const double MiB = 1 << 20;

    public static async Task<int> CompareAsync()
    {
        await using WebApplication app = Payloads.OnLoopback().Build();
        app.MapGet(
            "/{bytes}",
            (int bytes) => Results.Stream(body => body.WriteAsync(Payloads.Json(bytes)).AsTask(), "application/json"));
        await app.StartAsync();
        Console.WriteLine(
            "| Body | Our peak | `GetFromJsonAsync`'s peak | Difference over the body | We hold afterwards |");
        Console.WriteLine("|---|--:|--:|--:|--:|");
        foreach (int bytes in (int[])[10_000_000, 100_000_000])
        {
            string url = $"{app.Urls.Single()}/{bytes}";
            double size = Payloads.Json(bytes).Length;
            (long ours, long held) = await InChildAsync("ours", url);
            (long peer, _) = await InChildAsync("peer", url);
            Console.WriteLine(
                $"| {size / 1e6:0} MB | {ours / MiB:0} MiB | {peer / MiB:0} MiB | {(ours - peer) / size:0.00} | " +
                $"{held / MiB:0.0} MiB |");
        }

        return 0;
    }

    /// <summary>Prints the peak, and what is left on the heap once the value is gone.</summary>
    public static async Task<int> ReadAsync(string side, string url)
    {
        using var client = new HttpClient();

        // Both sides first read a small body in both ways, so that both have the same code loaded.
        var small = new Uri(new Uri(url), "/1000");
        await client.GetParsedAsync<Key[]>(small);
        await client.GetFromJsonAsync<Key[]>(small);
        int count = await CountAsync();
        await Task.Yield();
        Console.WriteLine(
            $"{Process.GetCurrentProcess().PeakWorkingSet64} {GC.GetTotalMemory(forceFullCollection: true)}");
        return count > 0 ? 0 : 1;

        async Task<int> CountAsync() =>
            (await (side == "ours" ? client.GetParsedAsync<Key[]>(url) : client.GetFromJsonAsync<Key[]>(url)))!.Length;
    }

    private static async Task<(long Peak, long Held)> InChildAsync(string side, string url)
    {
        var start =
            new ProcessStartInfo(Environment.ProcessPath!, ["memory", side, url]) { RedirectStandardOutput = true };
        using Process child = Process.Start(start)!;
        string[] figures = (await child.StandardOutput.ReadToEndAsync()).Split(' ');
        return (long.Parse(figures[0], CultureInfo.InvariantCulture), long.Parse(
            figures[1], CultureInfo.InvariantCulture));
    }

    private sealed record Key(int Id);
}
