namespace ResponseParsing.Middleware;

/// <summary>
/// Records each request and answers it from a mock. Put it last, so that every other handler runs as in production.
/// </summary>
/// <param name="mock">The answers, and the record.</param>
public sealed class MockHandler(HttpMock mock) : MiddlewareHandler
{
    private readonly HttpMock _mock = mock ?? throw new ArgumentNullException(nameof(mock));

    /// <inheritdoc/>
    /// <exception cref="InvalidOperationException">Nothing answers the request, and pass-through is off.</exception>
    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request, CancellationToken cancellationToken)
    {
        // Reading buffers the content, so a request that passes through still has its body.
        byte[] body = request.Content is { } content
            ? await content.ReadAsByteArrayAsync(cancellationToken).ConfigureAwait(false)
            : [];
        _mock.Record(new RecordedCall(request, body));
        if ((RequestSettings.Of(request).Mock ?? _mock.Find(request)) is { } answer)
        {
            return await answer.AnswerAsync(request, cancellationToken).ConfigureAwait(false);
        }

        return _mock.PassThrough
            ? await NextAsync(request, cancellationToken).ConfigureAwait(false)
            : throw _mock.Unmatched(request);
    }
}
