using System.Text.Json;

namespace Benchmarks.Reporting;

internal sealed record Measurement(string Method, double Nanoseconds, long Bytes);

/// <summary>Prints the tables of docs/performance.md that come from BenchmarkDotNet's JSON output.</summary>
internal static class Report
{
    private static readonly (string Work, string Type, string Parameters)[] NetStandardRows =
    [
        ("Parse and read the charset", "Parsing", "Types=Mix"),
        ("Negotiate browsers' headers", "Negotiating", "Headers=Browsers"),
        ("Negotiate API clients' headers", "Negotiating", "Headers=API clients"),
        ("Split and sort Chrome's header", "Sorting", ""),
        ("Match a parsed pattern", "Matching", ""),
    ];

    public static int Write()
    {
        Console.WriteLine("| Work | Ours | Fastest peer | Ratio | We allocate |\n|---|--:|--:|--:|--:|");
        foreach ((string work, string type, string parameters) in NetStandardRows)
        {
            Measurement[] sides = [.. Load("netstandard2.0", type)[parameters]];
            Measurement ours = sides.Single(side => side.Method == "Ours");
            double peer = sides.Where(side => side.Method is not ("Ours" or "Floor")).Min(side => side.Nanoseconds);
            Console.WriteLine(
                $"| {work} | {Units.Time(ours.Nanoseconds)} | {Units.Time(peer)} " +
                $"| {Units.Times(peer / ours.Nanoseconds)} | {Units.Size(ours.Bytes)} |");
        }

        Console.WriteLine("\n| Shape | 1x | 10x | 100x | Allocated at 100x |\n|---|--:|--:|--:|--:|");
        foreach (var shape in Load("net10.0", "Scaling").GroupBy(
            run => run.Key.Split('=', '&')[1], run => run.Single()))
        {
            string times = string.Join(" | ", shape.Select(run => Units.Time(run.Nanoseconds)));
            Console.WriteLine($"| {shape.Key} | {times} | {Units.Size(shape.Last().Bytes)} |");
        }

        return 0;
    }

    private static ILookup<string, Measurement> Load(string target, string type)
    {
        string folder = Path.Combine(Runner.Artifacts, target, "results");
        string file = Directory.GetFiles(folder, $"*.{type}-report-brief.json").SingleOrDefault()
            ?? throw new FileNotFoundException(
                $"There is no {target} result for {type}. Run its benchmark first, from the repository's root.");
        return JsonElement.Parse(File.ReadAllText(file)).GetProperty("Benchmarks").EnumerateArray().ToLookup(
            run => run.GetProperty("Parameters").GetString()!,
            run => new Measurement(
                run.GetProperty("Method").GetString()!,
                run.GetProperty("Statistics").GetProperty("Median").GetDouble(),
                run.GetProperty("Memory").GetProperty("BytesAllocatedPerOperation").GetInt64()));
    }
}
