using Stress;

// The runs are bounded, and speak only to their own server on loopback.
using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(10));
Console.WriteLine($"Heap cap: {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20} MiB");
switch (args)
{
    case ["limits"]:
        await ResponseLimits.RunAsync(patience.Token);
        await RequestLimits.RunAsync(patience.Token);
        return 0;
    case ["streams"]:
        await Streams.RunAsync(patience.Token);
        return 0;
    case ["load"]:
        await Load.RunAsync(patience.Token);
        return 0;
    default:
        Console.Error.WriteLine("Give 'limits', 'streams' or 'load'.");
        return 2;
}
