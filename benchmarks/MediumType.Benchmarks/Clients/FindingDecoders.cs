using BenchmarkDotNet.Attributes;
using Benchmarks.Core;
using MediumTypes;
using ResponseParsing;

namespace Benchmarks.Clients;

/// <summary>
/// Finds the decoder for each type of the mix, among 50 patterns and among 5. Times are for one look-up.
/// </summary>
public class FindingDecoders
{
    private static readonly string[] Five = ["*/*", "text/*", "*/*+json", "application/json", "application/xml"];

    private readonly MediumType[] _types = [.. Inputs.ContentTypes.Select(MediumType.Parse)];
    private readonly ParserRegistry _five = Build(Five);

    // Exact names, suffix ranges and type ranges alike.
    private readonly ParserRegistry _fifty = Build(
        [.. Five, .. Enumerable.Range(0, 15).SelectMany(
            i => new[] { $"application/vnd.shop.v{i}+json", $"application/*+s{i}", $"x-type{i}/*" })]);

    [GlobalSetup]
    public void Check() => Runner.MustAgree(Ours(), AmongFive(), Inputs.TypeCount);

    [Benchmark(Baseline = true, OperationsPerInvoke = Inputs.TypeCount)]
    public int Ours() => FindAll(_fifty);

    [Benchmark(OperationsPerInvoke = Inputs.TypeCount)]
    public int AmongFive() => FindAll(_five);

    private static ParserRegistry Build(string[] patterns) =>
        patterns.Aggregate(ParserRegistry.Empty, (registry, pattern) => registry.With(pattern));

    private int FindAll(ParserRegistry registry)
    {
        int found = 0;
        foreach (MediumType type in _types)
        {
            found += registry.CanDecode<object>(type) ? 1 : 0;
        }

        return found;
    }
}
