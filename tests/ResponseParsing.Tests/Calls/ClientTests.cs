using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace ResponseParsing.Tests;

public class ClientTests
{
    [Fact]
    public async Task Accept_is_derived_unless_the_caller_set_one()
    {
        await using var server = await Server.StartAsync(
            app => app.MapGet("/", (HttpRequest request) => new Pet { Name = request.Headers.Accept }));
        Assert.Equal(ParserRegistry.Default.GetAccept<Pet>(), (await server.Client.GetParsedAsync<Pet>("/")).Name);
        Assert.Equal(
            "a/b",
            (await server.Client.SendParsedAsync<Pet>(
                new HttpRequestMessage { Headers = { { "Accept", "a/b" } } })).Name);
        Assert.Contains(
            "*/*; q=0.1",
            Assert.IsType<System.Text.Json.JsonElement>(await server.Client.GetParsedAsync("/")).Text("name"));
        server.Client.DefaultRequestHeaders.Add("Accept", "c/d");
        Assert.Equal("c/d", (await server.Client.GetParsedAsync<Pet>(server.Address)).Name);
    }

    [Fact]
    public async Task An_object_is_sent_as_JSON_and_a_content_as_it_is()
    {
        await using var server = await Server.StartAsync(app => app.Map("/", async (HttpRequest request) =>
            $"{request.Method} {request.ContentType} {request.ContentLength} " +
            $"{await new StreamReader(request.Body).ReadToEndAsync()}"));
        var pet = new Pet { Id = 1, Name = "a" };
        Assert.Equal(
            """PUT application/json; charset=utf-8 19 {"id":1,"name":"a"}""",
            await server.Client.SendParsedAsync<string>(HttpMethod.Put, "/", pet));
        Assert.EndsWith(
            """{"ID":1,"NAME":"a"}""",
            await server.Client.SendParsedAsync<string>(
                HttpMethod.Put, "/", pet, new ParseOptions { JsonOptions = UpperJson.Default.Options }));
        using var content = new StringContent("a,b", null, "text/csv");
        Assert.Equal(
            "POST text/csv; charset=utf-8 3 a,b",
            (await server.Client.TrySendParsedAsync<string>(HttpMethod.Post, "/", content)).Value);
        Assert.Equal("a,b", await content.ReadAsStringAsync());
        await Assert.ThrowsAsync<ArgumentException>(
            () => server.Client.SendParsedAsync<string>(HttpMethod.Post, "/", new ParseOptions()));
    }

    [Fact]
    public async Task A_result_has_the_status_and_headers_and_needs_no_disposing()
    {
        await using var server =
            await Server.StartAsync(app => app.Map("/", () => TypedResults.Created("/pets/7", Pet.Zoe)));
        using var client = new HttpClient(new SocketsHttpHandler { MaxConnectionsPerServer = 1 })
        {
            BaseAddress = server.Address,
            Timeout = Patience.Limit,
        };
        foreach (var result in new[] { await client.TryGetParsedAsync<Pet>("/"), await client.GetAsync("/").TryParseAsync<Pet>() })
        {
            Assert.Equal(
                (HttpStatusCode.Created, "/pets/7", "application/json"),
                (result.StatusCode, result.Headers.Location.OriginalString, result.ContentType.Name));
            Assert.Same(result.Value, result.Value);
            Assert.Equal(Responses.ZoeJson, await result.Response.ReadTextAsync());
        }

        Assert.True(await client.TrySendParsedAsync<Pet>(HttpMethod.Head, "/") is { IsSuccess: true, HasValue: false });
    }

    [Fact]
    public async Task A_stream_outlives_its_call_and_disposing_it_hangs_up()
    {
        using var server = RawServer.Stalling("image/png", "ab");
        using (var stream = await server.Client.GetParsedAsync<Stream>("/"))
        {
            Assert.Equal('a', stream.ReadByte());
        }

        await server.Finished.WaitAsync(Patience.Limit);
    }

    [Theory]
    [InlineData(200, ResponseErrorKind.Network, "Timeout")]
    [InlineData(502, ResponseErrorKind.Http, "502")]
    public async Task The_clients_timeout_covers_a_stalled_body(int status, ResponseErrorKind kind, string mentions)
    {
        using var server = RawServer.Stalling("application/json", "{", status);
        server.Client.Timeout = TimeSpan.FromSeconds(3);
        Assert.Equal("{", (await server.Client.GetParsedAsync<Pet>("/").FailsAsync(kind, mentions)).BodyText);
    }

    [Fact]
    public async Task A_time_out_before_the_headers_is_a_Network_error()
    {
        using var server = new RawServer(stream => stream.CopyToAsync(Stream.Null));
        server.Client.Timeout = TimeSpan.FromMilliseconds(50);
        Assert.IsType<TimeoutException>(
            (await server.Client.GetAsync("/").ParseAsync<Pet>().FailsAsync(
                ResponseErrorKind.Network, "Timeout")).InnerException);
    }

    [Fact]
    public async Task The_callers_cancellation_stays_a_cancellation_and_spoils_no_later_read()
    {
        using var server = RawServer.Stalling("text/plain", "start");
        using var response = await server.Client.GetAsync("/", HttpCompletionOption.ResponseHeadersRead);
        using var cancellation = new CancellationTokenSource();
        var reading = response.TryParseAsync<string>(cancellationToken: cancellation.Token);
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reading);
        await response.ReadTextAsync().FailsAsync(ResponseErrorKind.Network);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => server.Client.TryGetParsedAsync<Pet>("/", cancellationToken: cancellation.Token));
    }

    [Fact]
    public async Task A_reset_connection_is_a_Network_error()
    {
        var headersSeen = new TaskCompletionSource();
        using var server = new RawServer(async stream =>
        {
            await stream.WriteAsync((byte[])[.. RawServer.Head(200, "Content-Length: 9"), .. "1"u8]);
            await headersSeen.Task;
            stream.Socket.Close(0);
        });
        using var response = await server.Client.GetAsync("/", HttpCompletionOption.ResponseHeadersRead);
        headersSeen.SetResult();
        Assert.IsType<IOException>(
            (await response.ParseAsync<int>().FailsAsync(ResponseErrorKind.Network)).InnerException, exactMatch: false);
    }

    [Fact]
    public async Task A_refused_connection_names_the_URL_without_its_secrets()
    {
        // Bound but not listening, so the port is ours and refuses.
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        using var client = new HttpClient();
        var result = await client.TryGetParsedAsync<Pet>($"http://u:secret@{closed.LocalEndPoint}/a?k=secret");
        Assert.Equal((ResponseErrorKind.Network, null), (result.Error.Kind, result.StatusCode));
        Assert.StartsWith($"GET http://{closed.LocalEndPoint}/a failed: ", result.Error.Message);
        Assert.DoesNotContain("secret", result.Error.Message);
        Assert.Equal(HttpRequestError.ConnectionError, new ResponseException(result.Error).HttpRequestError);
    }
}
