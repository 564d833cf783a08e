using System.Globalization;
using System.Text.Json;

namespace Benchmarks.Reporting;

internal sealed record Measurement(string Method, double Nanoseconds, long Bytes);

/// <summary>Our result for one piece of work, beside the fastest of its peers.</summary>
internal sealed record Comparison(string Work, Measurement Ours, Measurement Peer, Measurement? Floor)
{
    public double Ratio => Peer.Nanoseconds / Ours.Nanoseconds;
}

/// <summary>Prints the tables of docs/performance.md, and draws its chart, from BenchmarkDotNet's JSON output.</summary>
internal static class Report
{
    private static readonly (string Work, string Target, string Type, string Parameters)[] Rows =
    [
        ("Parse and read the charset", "net10.0", "Parsing", "Types=Mix"),
        ("Parse only the harder types", "net10.0", "Parsing", "Types=Harder"),
        ("Negotiate Chrome's header", "net10.0", "Negotiating", "Headers=Chrome"),
        ("Negotiate 512 browser headers", "net10.0", "Negotiating", "Headers=Browsers"),
        ("Negotiate API clients' headers", "net10.0", "Negotiating", "Headers=API clients"),
        ("Split and sort Chrome's header", "net10.0", "Sorting", ""),
        ("Match a type against a pattern", "net10.0", "Matching", ""),
        ("Select an MVC formatter", "net10.0", "SelectingFormatters", ""),
        ("Find a decoder among 50 patterns", "net10.0", "FindingDecoders", ""),
        ("GetParsedAsync, 100 B", "net10.0", "Reading", "Bytes=100"),
        ("GetParsedAsync, 10 KB", "net10.0", "Reading", "Bytes=10000"),
        ("GetParsedAsync, 1 MB", "net10.0", "Reading", "Bytes=1000000"),
        ("netstandard2.0: parse", "netstandard2.0", "Parsing", "Types=Mix"),
        ("netstandard2.0: negotiate browsers", "netstandard2.0", "Negotiating", "Headers=Browsers"),
        ("netstandard2.0: negotiate API clients", "netstandard2.0", "Negotiating", "Headers=API clients"),
        ("netstandard2.0: split and sort", "netstandard2.0", "Sorting", ""),
        ("netstandard2.0: match", "netstandard2.0", "Matching", ""),
    ];

    public static int Write()
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Comparison[] comparisons = [.. Rows.Select(row => Compare(row.Work, [.. Load(row.Target, row.Type)[row.Parameters]]))];
        Console.WriteLine("| Work | Ours | Allocated | Fastest peer | Its time | Allocated | Ratio | Floor |\n|---|--:|--:|---|--:|--:|--:|--:|");
        foreach ((string work, Measurement ours, Measurement peer, Measurement? floor) in comparisons)
        {
            Console.WriteLine(
                $"| {work} | {Time(ours.Nanoseconds)} | {ours.Bytes:N0} B | {peer.Method} | {Time(peer.Nanoseconds)} | {peer.Bytes:N0} B " +
                $"| {Times(peer.Nanoseconds / ours.Nanoseconds)} | {(floor is null ? "" : Time(floor.Nanoseconds))} |");
        }

        Console.WriteLine("\n| Shape | 1x | 10x | 100x | Allocated at 100x |\n|---|--:|--:|--:|--:|");
        foreach (var shape in Load("net10.0", "Scaling").GroupBy(run => run.Key.Split('=', '&')[1], run => run.Single()))
        {
            Console.WriteLine($"| {shape.Key} | {string.Join(" | ", shape.Select(run => Time(run.Nanoseconds)))} | {shape.Last().Bytes:N0} B |");
        }

        File.WriteAllText("docs/performance.svg", Chart.Draw([.. comparisons.Where(comparison => !comparison.Work.StartsWith("netstandard", StringComparison.Ordinal))]));
        return 0;
    }

    public static string Time(double nanoseconds) => nanoseconds switch
    {
        < 100 => FormattableString.Invariant($"{nanoseconds:0.0} ns"),
        < 1e3 => FormattableString.Invariant($"{nanoseconds:0} ns"),
        < 1e6 => FormattableString.Invariant($"{nanoseconds / 1e3:0.0#} µs"),
        _ => FormattableString.Invariant($"{nanoseconds / 1e6:0.0#} ms"),
    };

    public static string Times(double ratio) => ratio.ToString(ratio < 2 ? "0.00x" : "0.0x", CultureInfo.InvariantCulture);

    private static Comparison Compare(string work, Measurement[] sides) => new(
        work, sides.Single(side => side.Method == "Ours"), sides.Where(side => side.Method is not ("Ours" or "Floor")).MinBy(side => side.Nanoseconds)!, sides.SingleOrDefault(side => side.Method == "Floor"));

    private static ILookup<string, Measurement> Load(string target, string type)
    {
        string file = Directory.GetFiles(Path.Combine(Runner.Artifacts, target, "results"), $"*.{type}-report-brief.json").SingleOrDefault()
            ?? throw new FileNotFoundException($"There is no {target} result for {type}. Run its benchmark first, from the repository's root.");
        return JsonElement.Parse(File.ReadAllText(file)).GetProperty("Benchmarks").EnumerateArray().ToLookup(
            run => run.GetProperty("Parameters").GetString()!,
            run => new Measurement(
                run.GetProperty("Method").GetString()!,
                run.GetProperty("Statistics").GetProperty("Median").GetDouble(),
                run.GetProperty("Memory").GetProperty("BytesAllocatedPerOperation").GetInt64()));
    }
}
