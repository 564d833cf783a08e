using ResponseParsing.Internal;

namespace ResponseParsing;

/// <summary>Prepares a request that you build yourself.</summary>
public static class RequestExtensions
{
    /// <summary>Sets the body: an object as JSON by the call's options, an <see cref="HttpContent"/> as it is, or none for null.</summary>
    /// <exception cref="ArgumentException">The body is a stream, options or a cancellation token, which make no sense as JSON.</exception>
    public static HttpRequestMessage WithBody(this HttpRequestMessage request, object? body)
    {
        ArgumentNullException.ThrowIfNull(request);
        request.Content = body switch
        {
            null => null,
            HttpContent content => content,
            Stream => throw new ArgumentException("A stream cannot be sent as JSON. Wrap it in a StreamContent.", nameof(body)),
            ParseOptions or CancellationToken => throw new ArgumentException($"A {body.GetType().Name} stands where the body belongs. Pass null for the body first.", nameof(body)),
            _ => new JsonBodyContent(body, ParseState.For(request)),
        };
        return request;
    }

    /// <summary>Sets the options for reading this request's response. They win over the client's.</summary>
    public static HttpRequestMessage WithParseOptions(this HttpRequestMessage request, ParseOptions options)
    {
        ArgumentNullException.ThrowIfNull(request);
        ArgumentNullException.ThrowIfNull(options);
        ParseState.For(request).RequestOptions = options;
        return request;
    }
}
