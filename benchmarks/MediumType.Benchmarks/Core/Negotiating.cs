using BenchmarkDotNet.Attributes;
using MediumTypes;
using Microsoft.Net.Http.Headers;

namespace Benchmarks.Core;

/// <summary>
/// Negotiates headers, in rotation, against three offers prepared in advance. Times are for one header.
/// </summary>
public class Negotiating
{
    internal const int Count = 3 * Inputs.BrowserCount;
    private static readonly string[] Offers = ["application/json", "application/xml", "text/csv"];

    private readonly Negotiator _negotiator = new(Offers);
    private readonly MediaTypeHeaderValue[] _offers = [.. Offers.Select(offer => MediaTypeHeaderValue.Parse(offer))];
    private readonly string[] _line = new string[1];
    private string[] _headers = [];

    [Params("Chrome", "Browsers", "API clients")]
    public string Headers { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        string[] distinct = Headers switch
        {
            "Chrome" => Inputs.Fresh(Inputs.Chrome),
            "Browsers" => Inputs.BrowserHeaders(),
            _ => Inputs.ApiHeaders,
        };
        _headers = [.. Enumerable.Range(0, Count).Select(i => distinct[i % distinct.Length])];
        Runner.MustAgree(Ours(), MicrosoftNetHttpHeaders());
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public int Ours()
    {
        int sum = 0;
        foreach (string header in _headers)
        {
            sum += _negotiator.Negotiate(header).Index;
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public int MicrosoftNetHttpHeaders()
    {
        int sum = 0;
        foreach (string header in _headers)
        {
            sum += ByPeer(header);
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public int Floor() => ReadingFloor.Visit(_headers);

    internal int OursFromUtf8(byte[][] headers)
    {
        int sum = 0;
        foreach (byte[] header in headers)
        {
            sum += _negotiator.Negotiate(header).Index;
        }

        return sum;
    }

    internal int ByPeer(string header)
    {
        _line[0] = header;
        return FirstFit(Sorting.ParseAndSort(_line));
    }

    private int FirstFit(List<MediaTypeHeaderValue> ranges)
    {
        foreach (MediaTypeHeaderValue range in ranges)
        {
            for (int i = 0; i < _offers.Length; i++)
            {
                if (_offers[i].IsSubsetOf(range))
                {
                    return i;
                }
            }
        }

        return -1;
    }
}
