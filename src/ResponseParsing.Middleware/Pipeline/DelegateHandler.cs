namespace ResponseParsing.Middleware;

/// <summary>Sends a request through the rest of the handlers.</summary>
public delegate Task<HttpResponseMessage> HttpSender(HttpRequestMessage request, CancellationToken cancellationToken);

/// <summary>
/// A delegate as middleware: <c>(request, next, cancellationToken) =&gt; next(request, cancellationToken)</c>.
/// </summary>
public sealed class DelegateHandler : MiddlewareHandler
{
    private readonly Func<HttpRequestMessage, HttpSender, CancellationToken, Task<HttpResponseMessage>> _send;
    private readonly HttpSender _next;

    /// <summary>Wraps a delegate, which may call <c>next</c> any number of times.</summary>
    public DelegateHandler(Func<HttpRequestMessage, HttpSender, CancellationToken, Task<HttpResponseMessage>> send)
    {
        ArgumentNullException.ThrowIfNull(send);
        _send = send;
        _next = NextAsync;
    }

    /// <inheritdoc/>
    protected override Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request, CancellationToken cancellationToken) =>
        _send(request, _next, cancellationToken);
}
