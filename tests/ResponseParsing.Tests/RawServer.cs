using System.Net;
using System.Net.Sockets;
using System.Text;

namespace ResponseParsing.Tests;

/// <summary>A loopback socket that answers one request with whatever bytes a test likes, valid or not.</summary>
internal sealed class RawServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    public RawServer(Func<NetworkStream, Task> answer)
    {
        _listener.Start();
        Client = new HttpClient { BaseAddress = new Uri($"http://{_listener.LocalEndpoint}") };
        Finished = ServeAsync(answer);
    }

    public HttpClient Client { get; }

    public Task Finished { get; }

    public static byte[] Head(int status, params string[] headers) =>
        Encoding.Latin1.GetBytes(
            $"HTTP/1.1 {status} Reason\r\n{string.Concat(headers.Select(header => header + "\r\n"))}\r\n");

    /// <summary>Sends the head and the start of a body, then nothing until the client hangs up.</summary>
    public static RawServer Stalling(string contentType, string start, int status = 200) => new(async stream =>
    {
        await stream.WriteAsync(
            (byte[])[.. Head(status, "Content-Type: " + contentType), .. Encoding.UTF8.GetBytes(start)]);
        await stream.CopyToAsync(Stream.Null);
    });

    /// <summary>Sends a start, then one byte over and over until the client hangs up or 64 MiB are gone.</summary>
    public static RawServer Flooding(string contentType, string start, int status = 200) => new(async stream =>
    {
        await stream.WriteAsync(
            (byte[])[.. Head(status, "Content-Type: " + contentType), .. Encoding.UTF8.GetBytes(start)]);
        byte[] block = Encoding.ASCII.GetBytes(new string('a', 1 << 16));
        for (int i = 0; i < 1024; i++)
        {
            await stream.WriteAsync(block);
        }

        throw new InvalidOperationException("The client read everything.");
    });

    public void Dispose()
    {
        Client.Dispose();
        _listener.Dispose();
    }

    private async Task ServeAsync(Func<NetworkStream, Task> answer)
    {
        using var socket = await _listener.AcceptSocketAsync();
        socket.NoDelay = true;
        using var stream = new NetworkStream(socket);
        using var reader = new StreamReader(stream, leaveOpen: true);
        while (await reader.ReadLineAsync() is not (null or ""))
        {
        }

        try
        {
            await answer(stream);
        }
        catch (IOException)
        {
            // The client hung up.
        }
    }
}
