using System.Diagnostics;
using System.Globalization;
using Benchmarks.Clients;
using Benchmarks.Servers;

namespace Benchmarks.Reporting;

/// <summary>
/// Compares sides that are only a few percent apart. A shared machine drifts by more than that between two
/// BenchmarkDotNet runs, so here the sides take turns of 10 ms or four calls, and the ratio is the median over the pairs of turns.
/// </summary>
internal static class Paired
{
    private const int Pairs = 300;

    public static async Task<int> RunAsync()
    {
        Console.WriteLine("| Work | Ours | Peer | Our time over the peer's | Middle half of the pairs |\n|---|--:|--:|--:|--:|");
        var results = new WritingResults();
        await results.CheckAsync();
        await CompareAsync("`Negotiated.Ok` beside `TypedResults.Ok`, 1 KB", results.Ours, results.TypedResultsOk);

        var stack = new AllHandlers();
        await stack.PrepareAsync();
        await CompareAsync("The handler stack beside the same by hand, 1 KB over loopback", stack.Ours, stack.ByHand);
        await stack.StopAsync();

        foreach ((int bytes, string size) in new[] { (100, "100 B"), (10_000, "10 KB"), (1_000_000, "1 MB") })
        {
            var inMemory = new Reading { Bytes = bytes };
            await inMemory.PrepareAsync();
            await CompareAsync($"`GetParsedAsync` beside `GetFromJsonAsync`, {size} in memory", inMemory.Ours, inMemory.GetFromJsonAsync);

            var reading = new ReadingOverLoopback { Bytes = bytes };
            await reading.PrepareAsync();
            await CompareAsync($"`GetParsedAsync` beside `GetFromJsonAsync`, {size} over loopback", reading.Ours, reading.GetFromJsonAsync);
            await reading.StopAsync();
        }

        return 0;
    }

    private static async Task CompareAsync(string work, Func<Task> ours, Func<Task> peer)
    {
        List<(double Ours, double Peer)> turns = [];

        // As many pairs again come first, unrecorded, while the JIT settles.
        for (int i = -Pairs; i < Pairs; i++)
        {
            double first = await TurnAsync(i % 2 == 0 ? ours : peer), second = await TurnAsync(i % 2 == 0 ? peer : ours);
            if (i >= 0)
            {
                turns.Add(i % 2 == 0 ? (first, second) : (second, first));
            }
        }

        double At(double share, Func<(double Ours, double Peer), double> measure) => turns.Select(measure).Order().ElementAt((int)(share * Pairs));
        double Ratio(double share) => At(share, turn => turn.Ours / turn.Peer);
        Console.WriteLine(string.Create(
            CultureInfo.InvariantCulture,
            $"| {work} | {Report.Time(At(0.5, turn => turn.Ours))} | {Report.Time(At(0.5, turn => turn.Peer))} | {Ratio(0.5):0.00} | {Ratio(0.25):0.00} to {Ratio(0.75):0.00} |"));
    }

    private static async Task<double> TurnAsync(Func<Task> side)
    {
        var watch = Stopwatch.StartNew();
        int calls = 0;
        for (; watch.ElapsedMilliseconds < 10 || calls < 4; calls++)
        {
            await side();
        }

        return watch.Elapsed.TotalNanoseconds / calls;
    }
}
