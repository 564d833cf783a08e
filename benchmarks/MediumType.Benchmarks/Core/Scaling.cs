using BenchmarkDotNet.Attributes;
using MediumTypes;

namespace Benchmarks.Core;

/// <summary>The worst shapes, each at three sizes a factor of ten apart. The largest is at or near a limit.</summary>
[IterationCount(5), WarmupCount(4)]
public class Scaling
{
    private readonly MediumType[] _types = new MediumType[4096];
    private Func<int> _work = () => 0;

    [Params(
        "Browser ranges",
        "All commas",
        "All escapes",
        "Nested comments",
        "Most parameters",
        "Wildcard ranges",
        "100 offers",
        "Lenient repair",
        "Split and sort")]
    public string Shape { get; set; } = "";

    [Params(1, 10, 100)]
    public int Size { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        var random = new Random(6839);
        var three = new Negotiator("application/json", "application/xml", "text/csv");
        var hundred = new Negotiator([.. Enumerable.Range(0, 100).Select(i => $"application/vnd.shop.v{i}+json")]);
        _work = Shape switch
        {
            "Browser ranges" => Negotiate(three, Repeat(1, _ => Inputs.Chrome + ",")),
            "All commas" => Negotiate(three, Repeat(320, _ => ",")),
            "All escapes" => Parse($"a/b;p=\"{Repeat(160, _ => "\\\"")}\""),
            "Nested comments" => Parse($"a/b{Repeat(160, _ => "(")}{Repeat(160, _ => ")")}"),
            "Most parameters" =>
                Parse(
                    "a/b" +
                    string.Concat(
                        Enumerable.Range(0, (int)Math.Round(2.56 * Size)).Select(i => $";name{i:000}=value"))),
            "Wildcard ranges" => Negotiate(three, Repeat(30, _ => "*/*;q=0.5,")),
            "100 offers" => Negotiate(hundred, Repeat(15, _ => "application/*;q=0.5,")),
            "Lenient repair" => Repair("a/b" + Repeat(2, i => $";p{i:000}=needs quotes;broken")),
            _ => Sort(Repeat(30, _ => $"a/b;q=.{random.Next(10, 100)},")),
        };
    }

    [Benchmark]
    public int Ours() => _work();

    private static Func<int> Negotiate(Negotiator negotiator, string header) =>
        () => negotiator.Negotiate(header).Index;

    private static Func<int> Parse(string text) => () => MediumType.Parse(text).AsSpan().Name.Length;

    private static Func<int> Repair(string text) =>
        () => MediumType.TryParseLenient(text, out _) ? 1 : throw new InvalidOperationException("Not repaired.");

    private Func<int> Sort(string header) => () =>
    {
        int count = 0;
        foreach (MediumType type in MediumType.ParseList(header))
        {
            _types[count++] = type;
        }

        MediumType.SortInPlace(_types.AsSpan(0, count));
        return count;
    };

    private string Repeat(int times, Func<int, string> piece) =>
        string.Concat(Enumerable.Range(0, times * Size).Select(piece));
}
