using BenchmarkDotNet.Attributes;
using Benchmarks.Core;
using MediumTypes.AspNetCore;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Benchmarks.Servers;

/// <summary>Executes a result with a 1 KB JSON body into memory, for Chrome's header.</summary>
public class WritingResults
{
    private readonly Order[] _orders = Payloads.Orders(1000);
    private readonly MemoryStream _body = new();
    private readonly DefaultHttpContext _http = new()
    {
        Request = { Headers = { Accept = Inputs.Fresh(Inputs.Chrome)[0] } },
        RequestServices =
            new ServiceCollection().AddContentNegotiation(options => options.AddJson()).BuildServiceProvider(),
    };

    [GlobalSetup]
    public async Task CheckAsync()
    {
        _http.Response.Body = _body;
        await Ours();
        string ours = $"{_http.Response.ContentType} {Convert.ToHexString(_body.ToArray())}";
        await TypedResultsOk();
        Runner.MustAgree(ours, $"{_http.Response.ContentType} {Convert.ToHexString(_body.ToArray())}");
    }

    [Benchmark(Baseline = true)]
    public Task Ours() => Execute(Negotiated.Ok(_orders));

    [Benchmark]
    public Task TypedResultsOk() => Execute(TypedResults.Ok(_orders));

    private Task Execute(IResult result)
    {
        _body.SetLength(0);
        _http.Response.Headers.Clear();
        return result.ExecuteAsync(_http);
    }
}
