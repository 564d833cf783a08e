using System.Net.Http.Json;
using BenchmarkDotNet.Attributes;
using Flurl.Http;
using Microsoft.AspNetCore.Builder;
using Refit;
using ResponseParsing;
using RestSharp;

namespace Benchmarks.Clients;

public interface IOrdersApi
{
    [Get("/orders")]
    Task<Order[]> GetAsync();
}

/// <summary>Gets and decodes a JSON body from a handler in memory, so that the time is the libraries' own.</summary>
public class Reading
{
    private HttpClient _http = null!;
    private IOrdersApi _refit = null!;
    private RestClient _restSharp = null!;
    private FlurlClient _flurl = null!;

    [Params(100, 10_000, 1_000_000)]
    public int Bytes { get; set; }

    [GlobalSetup]
    public async Task PrepareAsync()
    {
        Func<HttpClient> create = await ConnectAsync(Payloads.Json(Bytes));
        (_http, _refit, _restSharp, _flurl) = (create(), RestService.ForGenerated<IOrdersApi>(create()), new RestClient(
            create()), new FlurlClient(create()));
        Order[]?[] results = [await Ours(), await GetFromJsonAsync(), await Refit(), await RestSharp(), await Flurl()];
        Runner.MustAgree([.. results.Select(orders => (orders!.Length, orders[^1].Id, orders[^1].Customer))]);
    }

    [Benchmark(Baseline = true)]
    public Task<Order[]?> Ours() => _http.GetParsedAsync<Order[]>("/orders");

    [Benchmark]
    public Task<Order[]?> GetFromJsonAsync() => _http.GetFromJsonAsync<Order[]>("/orders");

    [Benchmark]
    public Task<Order[]> Refit() => _refit.GetAsync();

    [Benchmark]
    public Task<Order[]?> RestSharp() => _restSharp.GetAsync<Order[]>(new RestRequest("/orders"));

    [Benchmark]
    public Task<Order[]> Flurl() => _flurl.Request("/orders").GetJsonAsync<Order[]>();

    protected virtual Task<Func<HttpClient>> ConnectAsync(byte[] json) =>
        Task.FromResult(() => MemoryHandler.Client("application/json; charset=utf-8", json));
}

/// <summary>The same from Kestrel over loopback. Times and allocations include the server's.</summary>
public class ReadingOverLoopback : Reading
{
    private WebApplication? _server;

    [GlobalCleanup]
    public async Task StopAsync() => await _server!.DisposeAsync();

    protected override async Task<Func<HttpClient>> ConnectAsync(byte[] json)
    {
        _server = await Payloads.ServeAsync(json);
        return () => new HttpClient { BaseAddress = new Uri(_server.Urls.Single()) };
    }
}
