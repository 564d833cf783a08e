using System.Net.Http.Headers;
using System.Text.Json.Serialization.Metadata;
using MediumTypes;
using ResponseParsing.Internal;

namespace ResponseParsing;

/// <summary>A body as a decoder sees it, with any Content-Encoding undone.</summary>
public sealed class ResponseBody
{
    private Stream? _stream;

    internal ResponseBody(HttpResponseMessage response, MediumType contentType, ReadPlan plan, ArraySegment<byte> bytes, Stream? stream = null)
    {
        Response = response;
        ContentType = contentType;
        Options = plan.Options;
        TypeInfo = plan.TypeInfo;
        Bytes = bytes;
        _stream = stream;
    }

    /// <summary>The body's label, or its override; the empty type if it has none.</summary>
    public MediumType ContentType { get; }

    /// <summary>The body's headers.</summary>
    public HttpContentHeaders Headers => Response.Content.Headers;

    /// <summary>The options in force, with the limits that a decoder should keep.</summary>
    public ParseOptions Options { get; }

    /// <summary>The bytes. They are in memory, except while items are streamed. A decoder need not dispose this.</summary>
    public Stream Stream => _stream ??= new MemoryStream(Bytes.Array!, Bytes.Offset, Bytes.Count, writable: false);

    internal HttpResponseMessage Response { get; }

    internal JsonTypeInfo? TypeInfo { get; }

    /// <summary>The buffered bytes; no array while items are streamed.</summary>
    internal ArraySegment<byte> Bytes { get; }

    /// <summary>The body as text, by its byte-order mark, its charset or its own declaration.</summary>
    public async Task<string> ReadTextAsync(CancellationToken cancellationToken = default)
    {
        if (Bytes.Array is not null)
        {
            return BodyText.Decode(Bytes, ContentType, Options);
        }

        var plan = new ReadPlan(Options, cancellationToken);
        using LoadedBody loaded = await BodyLoader.ReadAsync(Stream, expected: -1, Options.MaxBodySize, plan).ConfigureAwait(false);
        return loaded.Fault is null ? BodyText.Decode(loaded.Bytes, ContentType, Options) : throw loaded.Fault;
    }
}
