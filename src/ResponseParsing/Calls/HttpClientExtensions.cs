using System.Runtime.CompilerServices;
using System.Text.Json.Serialization.Metadata;
using ResponseParsing.Internal;

namespace ResponseParsing;

/// <summary>
/// Sends a request and reads its response in one call. Accept is set unless the request or the client has one, the
/// client's Timeout covers the body, and nothing is left to dispose but a <see cref="Stream"/> that you ask for.
/// </summary>
public static class HttpClientExtensions
{
    /// <summary>Gets a URL and decodes the body to <typeparamref name="T"/>; null if it is empty.</summary>
    /// <exception cref="ResponseException">The status is an error, the body cannot be decoded, or the network failed.</exception>
    public static Task<T?> GetParsedAsync<T>(this HttpClient client, string url, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        client.GetParsedAsync<T>(ToUri(url), options, cancellationToken);

    /// <inheritdoc cref="GetParsedAsync{T}(HttpClient, string, ParseOptions, CancellationToken)"/>
    public static Task<T?> GetParsedAsync<T>(this HttpClient client, Uri url, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        client.SendParsedAsync<T>(new ParsedRequest(HttpMethod.Get, url), options, cancellationToken);

    /// <inheritdoc cref="GetParsedAsync{T}(HttpClient, string, ParseOptions, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public static Task<T?> GetParsedAsync<T>(this HttpClient client, string url, JsonTypeInfo<T> typeInfo, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        ClientCall.ReadAsync<T>(client, new ParsedRequest(HttpMethod.Get, ToUri(url)), options, typeInfo, Ownership.Value, cancellationToken).ValueAsync();

    /// <summary>Gets a URL and decodes the body to the natural value for its Content-Type.</summary>
    /// <exception cref="ResponseException">The status is an error, the body cannot be decoded, or the network failed.</exception>
    public static Task<object?> GetParsedAsync(this HttpClient client, string url, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        client.GetParsedAsync<object>(url, options, cancellationToken);

    /// <inheritdoc cref="GetParsedAsync(HttpClient, string, ParseOptions, CancellationToken)"/>
    public static Task<object?> GetParsedAsync(this HttpClient client, Uri url, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        client.GetParsedAsync<object>(url, options, cancellationToken);

    /// <summary>Gets a URL and decodes the body to <typeparamref name="T"/>, and gives a failure as the result's error.</summary>
    public static Task<ParseResult<T>> TryGetParsedAsync<T>(this HttpClient client, string url, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        client.TryGetParsedAsync<T>(ToUri(url), options, cancellationToken);

    /// <inheritdoc cref="TryGetParsedAsync{T}(HttpClient, string, ParseOptions, CancellationToken)"/>
    public static Task<ParseResult<T>> TryGetParsedAsync<T>(this HttpClient client, Uri url, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        client.TrySendParsedAsync<T>(new ParsedRequest(HttpMethod.Get, url), options, cancellationToken);

    /// <inheritdoc cref="TryGetParsedAsync{T}(HttpClient, string, ParseOptions, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public static Task<ParseResult<T>> TryGetParsedAsync<T>(this HttpClient client, string url, JsonTypeInfo<T> typeInfo, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        ClientCall.ReadAsync<T>(client, new ParsedRequest(HttpMethod.Get, ToUri(url)), options, typeInfo, Ownership.Result, cancellationToken).AsTask();

    /// <summary>Sends a request, which stays yours to dispose, and decodes the response's body to <typeparamref name="T"/>.</summary>
    /// <exception cref="ResponseException">The status is an error, the body cannot be decoded, or the network failed.</exception>
    public static Task<T?> SendParsedAsync<T>(this HttpClient client, HttpRequestMessage request, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        ClientCall.ReadAsync<T>(client, request, options, null, Ownership.Value, cancellationToken).ValueAsync();

    /// <summary>Sends an object as JSON, an <see cref="HttpContent"/> as it is, or for null no body, and decodes the response's body.</summary>
    /// <exception cref="ResponseException">The status is an error, the body cannot be decoded, or the network failed.</exception>
    public static Task<T?> SendParsedAsync<T>(this HttpClient client, HttpMethod method, string url, object? body = null, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        client.SendParsedAsync<T>(method, ToUri(url), body, options, cancellationToken);

    /// <inheritdoc cref="SendParsedAsync{T}(HttpClient, HttpMethod, string, object, ParseOptions, CancellationToken)"/>
    public static Task<T?> SendParsedAsync<T>(this HttpClient client, HttpMethod method, Uri url, object? body = null, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        client.SendParsedAsync<T>(new ParsedRequest(method, url).WithBody(body), options, cancellationToken);

    /// <summary>Sends a request, which stays yours to dispose, and gives the decoded body or the error.</summary>
    public static Task<ParseResult<T>> TrySendParsedAsync<T>(this HttpClient client, HttpRequestMessage request, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        ClientCall.ReadAsync<T>(client, request, options, null, Ownership.Result, cancellationToken).AsTask();

    /// <summary>Sends an object as JSON, an <see cref="HttpContent"/> as it is, or for null no body, and gives the decoded body or the error.</summary>
    public static Task<ParseResult<T>> TrySendParsedAsync<T>(this HttpClient client, HttpMethod method, string url, object? body = null, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        client.TrySendParsedAsync<T>(method, ToUri(url), body, options, cancellationToken);

    /// <inheritdoc cref="TrySendParsedAsync{T}(HttpClient, HttpMethod, string, object, ParseOptions, CancellationToken)"/>
    public static Task<ParseResult<T>> TrySendParsedAsync<T>(this HttpClient client, HttpMethod method, Uri url, object? body = null, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        client.TrySendParsedAsync<T>(new ParsedRequest(method, url).WithBody(body), options, cancellationToken);

    /// <summary>Gets a URL and gives its items as they arrive. The client's Timeout ends with the headers, since a stream may last.</summary>
    /// <exception cref="ResponseException">The status is an error, an item cannot be decoded, or the network failed.</exception>
    public static IAsyncEnumerable<T?> GetParsedStreamAsync<T>(this HttpClient client, string url, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        client.GetParsedStreamAsync<T>(ToUri(url), options, cancellationToken);

    /// <inheritdoc cref="GetParsedStreamAsync{T}(HttpClient, string, ParseOptions, CancellationToken)"/>
    public static IAsyncEnumerable<T?> GetParsedStreamAsync<T>(this HttpClient client, Uri url, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        ClientCall.ReadItemsAsync<T>(client, () => new ParsedRequest(HttpMethod.Get, url), options, cancellationToken);

    /// <summary>Sends a request, which stays yours to dispose, and gives the response's items as they arrive.</summary>
    /// <exception cref="ResponseException">The status is an error, an item cannot be decoded, or the network failed.</exception>
    public static IAsyncEnumerable<T?> SendParsedStreamAsync<T>(this HttpClient client, HttpRequestMessage request, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        ClientCall.ReadItemsAsync<T>(client, () => request, options, cancellationToken);

    private static Uri ToUri(string url) => new(url ?? throw new ArgumentNullException(nameof(url)), UriKind.RelativeOrAbsolute);
}
