using System.Net.Http.Headers;
using MediumTypes;
using ResponseParsing.Internal.Decoders;

namespace ResponseParsing.Internal;

/// <summary>Finds a body's media type, and the decoder for it.</summary>
internal static class ResponseLabel
{
    public static readonly MediumType Bytes = MediumType.Parse("application/octet-stream");
    private static readonly MediumType Json = MediumType.Parse("application/json");

    /// <summary>A header as it was sent. The typed properties are null for many real values.</summary>
    public static string? Raw(HttpHeaders headers, string name) => headers.NonValidated.TryGetValues(name, out HeaderStringValues values) ? values.ToString() : null;

    public static MediumType Received(HttpResponseMessage response) =>
        MediumType.TryParseContentType(Raw(response.Content.Headers, "Content-Type"), out MediumType type) ? type : default;

    /// <summary>The type to read a body as: the override if there is one, else the label.</summary>
    public static MediumType Effective(HttpResponseMessage response, ParseOptions options)
    {
        MediumType received = Received(response);
        return options.ContentTypeOverride is not { } chosen ? received
            : chosen.Charset is null && received.Charset is { Length: <= 64 } charset ? chosen.WithParameter("charset", charset)
            : chosen;
    }

    public static BodyDecoder? FindDecoder(in MediumType label, Type type, bool items, ParseOptions options) =>
        options.Registry.Find(label, type, items)
        ?? (options.GuessJson && (items || (type != typeof(string) && type != typeof(object))) && IsOftenJson(label) ? options.Registry.Find(Json, type, items) : null);

    /// <summary>Whether a body of this type may go on without end, and so is read only when asked for.</summary>
    public static bool IsItemStream(in MediumType label) =>
        ParserRegistry.Default.Find(label, typeof(object)) is JsonLinesDecoder or EventStreamDecoder;

    public static bool IsOftenJson(in MediumType label) => label.Name is "" or "text/plain" or "text/json" or "application/octet-stream";
}
