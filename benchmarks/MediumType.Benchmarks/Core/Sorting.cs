using BenchmarkDotNet.Attributes;
using MediumTypes;
using Microsoft.Net.Http.Headers;

namespace Benchmarks.Core;

/// <summary>Splits Chrome's header, sorts it, and reads the last weight.</summary>
public class Sorting
{
    private readonly string[] _line = Inputs.Fresh(Inputs.Chrome);
    private readonly MediumType[] _types = new MediumType[16];

    [GlobalSetup]
    public void Check() => Runner.MustAgree(Ours(), MicrosoftNetHttpHeaders());

    [Benchmark(Baseline = true)]
    public double Ours()
    {
        MediumType[] types = _types;
        int count = 0;
        foreach (MediumType type in MediumType.ParseList(_line[0]))
        {
            types[count++] = type;
        }

        MediumType.SortInPlace(types.AsSpan(0, count));
        return types[count - 1].Quality;
    }

    [Benchmark]
    public double MicrosoftNetHttpHeaders() => ParseAndSort(_line)[^1].Quality ?? 1;

    /// <summary>Sorts the peer's own list in place, which is the cheapest way open to it.</summary>
    internal static List<MediaTypeHeaderValue> ParseAndSort(string[] lines)
    {
        var ranges = MediaTypeHeaderValue.TryParseList(lines, out IList<MediaTypeHeaderValue>? parsed)
            ? (List<MediaTypeHeaderValue>)parsed
            : [];
        ranges.Sort(static (left, right) => MediaTypeHeaderValueComparer.QualityComparer.Compare(right, left));
        return ranges;
    }
}
