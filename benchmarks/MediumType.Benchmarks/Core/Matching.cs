using BenchmarkDotNet.Attributes;
using MediumTypes;
using Microsoft.Net.Http.Headers;

namespace Benchmarks.Core;

/// <summary>Matches each parsed type of the mix against each of six parsed patterns. Times are for one match.</summary>
public class Matching
{
    internal const int Count = 6 * Inputs.TypeCount;
    private static readonly string[] Patterns = Inputs.Fresh(
        "text/html", "application/octet-stream", "text/*", "application/*+json", "*/*", "text/plain; charset=utf-8");

    private readonly MediumType[] _types = [.. Inputs.ContentTypes.Select(MediumType.Parse)];
    private readonly MediumPattern[] _patterns = [.. Patterns.Select(MediumPattern.Parse)];
    private readonly MediaTypeHeaderValue[] _peerTypes =
        [.. Inputs.ContentTypes.Select(text => MediaTypeHeaderValue.Parse(text))];
    private readonly MediaTypeHeaderValue[] _peerPatterns =
        [.. Patterns.Select(text => MediaTypeHeaderValue.Parse(text))];

    [GlobalSetup]
    public void Check() => Runner.MustAgree(Ours(), IsSubsetOf());

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public int Ours()
    {
        int matches = 0;
        foreach (ref readonly MediumType type in _types.AsSpan())
        {
            foreach (MediumPattern pattern in _patterns)
            {
                matches += type.Matches(pattern) ? 1 : 0;
            }
        }

        return matches;
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public int IsSubsetOf()
    {
        int matches = 0;
        foreach (MediaTypeHeaderValue type in _peerTypes)
        {
            foreach (MediaTypeHeaderValue pattern in _peerPatterns)
            {
                matches += type.IsSubsetOf(pattern) ? 1 : 0;
            }
        }

        return matches;
    }
}
