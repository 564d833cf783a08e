using System.Net.Http.Headers;
using MediumTypes;
using ResponseParsing.Internal;

namespace ResponseParsing;

/// <summary>One part of a multipart body. It is held in memory, and decoded by the same options when asked.</summary>
public sealed class BodyPart
{
    // A part is read as a response of its own, so that it has every decoder and error that a body has.
    private readonly HttpResponseMessage _response;
    private readonly ParseOptions _options;

    internal BodyPart(HttpResponseMessage response, ParseOptions options)
    {
        _response = response;
        _options = options;
    }

    /// <summary>Every header of the part, by name in any letter case.</summary>
    public IReadOnlyDictionary<string, string> Headers { get; internal init; } = null!;

    /// <summary>The part's media type; <c>text/plain</c> if it states none (RFC 2046 5.1).</summary>
    public MediumType ContentType => ResponseLabel.Received(_response);

    /// <summary>The field name in Content-Disposition, or null.</summary>
    public string? Name => Unquote(Disposition?.Name);

    /// <summary>The file name in Content-Disposition, or null. It is the sender's text: never use it as a path unchecked.</summary>
    public string? FileName => Disposition?.FileNameStar ?? Unquote(Disposition?.FileName);

    private ContentDispositionHeaderValue? Disposition => _response.Content.Headers.ContentDisposition;

    /// <summary>Decodes the part to <typeparamref name="T"/>.</summary>
    /// <exception cref="ResponseException">It cannot be decoded.</exception>
    public async Task<T?> ParseAsync<T>(ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        (await ResponseReader.ReadAsync<T>(_response, Plan(options, cancellationToken)).ConfigureAwait(false)).ValueOrThrow();

    /// <summary>Decodes the part to the natural value for its media type.</summary>
    /// <exception cref="ResponseException">It cannot be decoded.</exception>
    public Task<object?> ParseAsync(ParseOptions? options = null, CancellationToken cancellationToken = default) => ParseAsync<object>(options, cancellationToken);

    /// <summary>The part as text, whatever its media type.</summary>
    /// <exception cref="ResponseException">Its charset is unknown or its bytes are invalid.</exception>
    public Task<string> ReadTextAsync(ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        ResponseReader.ReadTextAsync(_response, Plan(options, cancellationToken));

    private static string? Unquote(string? value) => value is null ? null : Microsoft.Net.Http.Headers.HeaderUtilities.UnescapeAsQuotedString(value).Value;

    private ReadPlan Plan(ParseOptions? options, CancellationToken cancellationToken) => new(ParseOptions.Merge(options, _options)!, cancellationToken);
}
