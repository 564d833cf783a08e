namespace Benchmarks.Clients;

/// <summary>Answers as a socket does: raw headers, and a body that can be read once.</summary>
internal sealed class MemoryHandler(string contentType, byte[] body) : HttpMessageHandler
{
    private readonly string _length = $"{body.Length}";

    public static HttpClient Client(string contentType, byte[] body) =>
        new(new MemoryHandler(contentType, body)) { BaseAddress = new Uri("http://localhost") };

    protected override Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request, CancellationToken cancellationToken)
    {
        var content = new StreamContent(new ForwardOnly(body));
        content.Headers.TryAddWithoutValidation("Content-Type", contentType);
        content.Headers.TryAddWithoutValidation("Content-Length", _length);
        return Task.FromResult(new HttpResponseMessage { Content = content, RequestMessage = request });
    }

    private sealed class ForwardOnly(byte[] bytes) : MemoryStream(bytes)
    {
        public override bool CanSeek => false;
    }
}
