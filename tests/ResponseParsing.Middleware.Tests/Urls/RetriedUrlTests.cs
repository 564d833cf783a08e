namespace ResponseParsing.Middleware.Tests;

public class RetriedUrlTests
{
    /// <summary>"by hand" puts the handler where it is added, even inside a resilience handler.</summary>
    public static TheoryData<bool, bool> Orders => new() { { true, false }, { false, false }, { false, true } };

    [Theory, MemberData(nameof(Orders))]
    public async Task A_servers_location_is_never_a_template(bool oursFirst, bool byHand)
    {
        await using var hosts = await TwoHosts.StartAsync();
        using var client = hosts.Client("retry", oursFirst, builder => Add(builder, byHand));
        Array.ForEach([(302, $"{hosts.B.Address}x?k={{key}}"), (503, null)], hosts.Script.Enqueue);
        await client.GetTextAsync("/a");
        Assert.Equal(3, hosts.Seen.Count);
        Assert.DoesNotContain(hosts.Seen, seen => seen.Contains("secret"));
    }

    [Theory, MemberData(nameof(Orders))]
    public async Task A_retry_after_a_redirect_goes_where_the_redirect_led(bool oursFirst, bool byHand)
    {
        await using var hosts = await TwoHosts.StartAsync();
        using var client = hosts.Client("retry", oursFirst, builder => Add(builder, byHand));
        Array.ForEach([(303, "/orders/42"), (503, null)], hosts.Script.Enqueue);
        await client.SendParsedAsync(UrlTemplate.CreateRequest(HttpMethod.Post, "/shops/{id}/orders", new { id = 7 }));
        Assert.Equal(["A POST /shops/7/orders", "A GET /orders/42", "A GET /orders/42"], hosts.Seen);
    }

    [Theory, MemberData(nameof(Orders))]
    public async Task A_hedged_route_stands(bool oursFirst, bool byHand)
    {
        await using var hosts = await TwoHosts.StartAsync();
        using var client = hosts.Client("hedge", oursFirst, builder => Add(builder, byHand));
        foreach (string template in new[] { "/pets/{id}", $"{hosts.A.Address}pets/{{id}}" })
        {
            hosts.Seen.Clear();
            hosts.Script.Enqueue((503, null));
            await client.SendParsedAsync(UrlTemplate.CreateRequest(HttpMethod.Get, template, new { id = 7, page = 2 }));
            Assert.Equal(["A GET /pets/7?page=2", "B GET /pets/7?page=2"], hosts.Seen);
        }
    }

    private static void Add(IHttpClientBuilder builder, bool byHand) => _ = byHand
        ? builder.AddHttpMessageHandler(() => new UrlParametersHandler([new("key", "secret")]))
        : builder.AddUrlParameters(new { key = "secret" });
}
