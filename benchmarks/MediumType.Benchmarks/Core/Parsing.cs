using BenchmarkDotNet.Attributes;
using MediumTypes;

namespace Benchmarks.Core;

/// <summary>Parses a mix of real Content-Types and reads each one's charset. Times are for one type.</summary>
public class Parsing
{
    private string[] _types = Inputs.ContentTypes;

    /// <summary>
    /// The whole mix, or only its types with parameters other than a lone charset=utf-8, which miss the shortest path.
    /// </summary>
    [Params("Mix", "Harder")]
    public string Types { get; set; } = "Mix";

    [GlobalSetup]
    public void Prepare()
    {
        string[] chosen =
        [
            .. _types.Where(
                type =>
                    Types == "Mix"
                    || type.Split(';')
                        .Skip(1)
                        .Any(parameter => !parameter.Trim().Equals(
                            "charset=utf-8", StringComparison.OrdinalIgnoreCase))),
        ];
        _types = [.. Enumerable.Range(0, Inputs.TypeCount).Select(i => chosen[i % chosen.Length])];
        Runner.MustAgree(Ours(), SystemNetHttp(), MicrosoftNetHttpHeaders(), MvcMediaType());
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Inputs.TypeCount)]
    public int Ours()
    {
        int length = 0;
        foreach (string text in _types)
        {
            length += MediumType.Parse(text).Charset?.Length ?? 0;
        }

        return length;
    }

    [Benchmark(OperationsPerInvoke = Inputs.TypeCount)]
    public int SystemNetHttp()
    {
        int length = 0;
        foreach (string text in _types)
        {
            length += System.Net.Http.Headers.MediaTypeHeaderValue.Parse(text).CharSet.AsSpan().Trim('"').Length;
        }

        return length;
    }

    [Benchmark(OperationsPerInvoke = Inputs.TypeCount)]
    public int MicrosoftNetHttpHeaders()
    {
        int length = 0;
        foreach (string text in _types)
        {
            length += Microsoft.Net.Http.Headers.MediaTypeHeaderValue.Parse(text).Charset.AsSpan().Trim('"').Length;
        }

        return length;
    }

    [Benchmark(OperationsPerInvoke = Inputs.TypeCount)]
    public int MvcMediaType()
    {
        int length = 0;
        foreach (string text in _types)
        {
            length += new Microsoft.AspNetCore.Mvc.Formatters.MediaType(text).Charset.Length;
        }

        return length;
    }

    [Benchmark(OperationsPerInvoke = Inputs.TypeCount)]
    public int Floor() => ReadingFloor.Visit(_types);
}
