using System.IO.Compression;
using System.Net.WebSockets;

namespace ResponseParsing.Middleware.Tests;

public class LeftAloneTests
{
    [Theory]
    [InlineData("application/octet-stream", 2 << 20, null)]
    [InlineData("audio/mpeg", 1, null)]
    [InlineData("image/png", 1, 300L << 20)]
    [InlineData("multipart/x-mixed-replace; boundary=b", 1, null)]
    public async Task A_large_or_endless_binary_body_is_the_callers_to_stream(string type, int sent, long? length)
    {
        await using var server = await StallingAsync(type, sent, length);
        using var client = Clients.FromFactory(builder => builder.AddResponseParsing());
        using var stream = await client.GetStreamAsync(server.Address).WaitAsync(Patience.Limit);
        byte[] read = new byte[sent];
        await stream.ReadExactlyAsync(read);
        Assert.Equal(Bytes(sent), read);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Nothing_is_buffered_past_the_clients_limit(bool fromFactory)
    {
        await using var server = await StallingAsync("text/plain", 5000, null);
        using var client = fromFactory
            ? Clients.FromFactory(builder => builder.AddResponseParsing())
            : HttpPipeline.CreateClient(new ResponseParsingHandler());
        client.MaxResponseContentBufferSize = 1000;
        var refused = await Assert.ThrowsAsync<HttpRequestException>(
            () => client.GetAsync(server.Address).WaitAsync(Patience.Limit));
        Assert.Equal(HttpRequestError.ConfigurationLimitExceeded, refused.HttpRequestError);
    }

    [Fact]
    public async Task A_WebSocket_handshake_passes()
    {
        await using var server = await Server.StartAsync(app => app.UseWebSockets().Run(async context =>
        {
            using var accepted = await context.WebSockets.AcceptWebSocketAsync();
            await accepted.SendAsync(new byte[] { 7 }, WebSocketMessageType.Binary, true, default);
            await accepted.ReceiveAsync(new byte[1], default);
        }));
        using var client = Clients.FromFactory(
            builder => builder.AddUrlRules(new UrlRule("*") { Headers = { ["X-Key"] = "k" } }).AddResponseParsing());
        using var socket = new ClientWebSocket();
        await socket.ConnectAsync(
            new Uri($"ws://{server.Address.Authority}"), client, default).WaitAsync(Patience.Limit);
        Assert.Equal(1, (await socket.ReceiveAsync(new byte[1], default)).Count);
    }

    [Theory]
    [InlineData("text/plain")]
    [InlineData("image/png")]
    public async Task A_small_body_is_decoded_and_its_headers_stay_true(string type)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(Bytes(500));
        }

        await using var server = await Server.StartAsync(app => app.MapGet("/", (HttpResponse response) =>
        {
            (response.Headers.ContentEncoding, response.Headers.ContentMD5) = ("gzip", "AAAA");
            return Results.Bytes(packed.ToArray(), type);
        }));
        using var client = Clients.FromFactory(builder => builder.AddResponseParsing());
        using var response = await client.GetAsync(server.Address);
        var headers = response.Content.Headers;
        Assert.Equal((500, 0, null), (headers.ContentLength, headers.ContentEncoding.Count, headers.ContentMD5));
        Assert.Equal(Bytes(500), await response.Content.ReadAsByteArrayAsync());
        Assert.NotNull(response.GetBody());
    }

    private static byte[] Bytes(int count) => [.. Enumerable.Range(0, count).Select(i => (byte)('a' + i % 23))];

    private static Task<Server> StallingAsync(
        string type, int sent, long? length) => Server.StartAsync(app => app.Run(async context =>
    {
        (context.Response.ContentType, context.Response.ContentLength) = (type, length);
        await context.Response.Body.WriteAsync(Bytes(sent));
        await Task.Delay(Timeout.Infinite, context.RequestAborted);
    }));
}
