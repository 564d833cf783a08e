using ResponseParsing.Middleware.Internal;

namespace ResponseParsing.Middleware;

/// <summary>Records each request and answers it from a mock. Put it last, so that every other handler runs as in production.</summary>
/// <param name="mock">The answers, and the record.</param>
public sealed class MockHandler(HttpMock mock) : MiddlewareHandler
{
    private readonly HttpMock _mock = mock ?? throw new ArgumentNullException(nameof(mock));

    /// <inheritdoc/>
    /// <exception cref="InvalidOperationException">Nothing answers the request, and pass-through is off.</exception>
    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        // Reading buffers the content, so a request that passes through still has its body.
        _mock.Record(new RecordedCall(request, request.Content is null ? [] : await request.Content.ReadAsByteArrayAsync(cancellationToken).ConfigureAwait(false)));
        MockAnswer? answer = RequestSettings.Find(request)?.Mock ?? _mock.Find(request);
        return await (answer?.AnswerAsync(request, cancellationToken) ?? (_mock.PassThrough ? NextAsync(request, cancellationToken) : throw _mock.Unmatched(request))).ConfigureAwait(false);
    }
}
