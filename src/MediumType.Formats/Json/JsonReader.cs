using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;
using System.Xml;
using System.Xml.Linq;

namespace ResponseParsing.Internal;

/// <summary>Reads JSON values of one type: a whole body, or each item of a stream.</summary>
internal readonly struct JsonReader
{
    private static readonly Type[] NotJson = [typeof(XObject), typeof(XmlNode), typeof(IEnumerable<BodyPart>), typeof(Stream), typeof(HttpResponseMessage)];
    private static readonly ConcurrentDictionary<Type, bool> Readable = new();

    private readonly ParseOptions _options;
    private readonly JsonSerializerOptions _json;

    // Null for a JsonElement, which needs no metadata and so works in any Native AOT app.
    private readonly JsonTypeInfo? _typeInfo;

    public JsonReader(Type type, ParseOptions options, JsonTypeInfo? given)
    {
        _options = options;
        _json = JsonSettings.For(options, given);
        bool untyped = (type == typeof(object) || type == typeof(JsonElement)) && !HasConverter(_json, type);
        _typeInfo = untyped ? null : JsonSettings.TypeInfo(type, _json, given);
    }

    /// <summary>
    /// False for the types that stand for another format, or for a message itself. The serializer would give a blank
    /// one for any JSON object.
    /// </summary>
    public static bool CanRead(Type type) => Readable.GetOrAdd(type, static type => !Array.Exists(NotJson, other => other.IsAssignableFrom(type)));

    public T? Read<T>(ReadOnlySpan<byte> bytes, Sniffed sniffed)
    {
        ReadOnlySpan<byte> utf8 = bytes[sniffed.MarkLength..];

        // The serializer checks only the strings that it keeps.
        if (!sniffed.IsUtf8 || !Utf8.IsValid(utf8))
        {
            utf8 = Encoding.UTF8.GetBytes(BodyText.Decode(bytes, sniffed, _options));
        }

        try
        {
            return _typeInfo switch
            {
                JsonTypeInfo<T> typed => JsonSerializer.Deserialize(utf8, typed),
                null => (T)(object)JsonElement.Parse(utf8, DocumentOptions()),
                _ => (T?)JsonSerializer.Deserialize(utf8, _typeInfo),
            };
        }
        catch (JsonException exception)
        {
            throw Explain(exception);
        }
    }

    /// <summary>Reads one item of a stream, which is UTF-8 by now. A fault keeps the item's text.</summary>
    public T? ReadItem<T>(ReadOnlySpan<byte> item)
    {
        try
        {
            return Read<T>(item, CharsetSniffer.Utf8);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            var fault = BodyFault.From(exception);
            fault.ItemText = Encoding.UTF8.GetString(item[..Math.Min(item.Length, _options.MaxBodyTextSize)]);
            throw fault;
        }
    }

    private static bool HasConverter(JsonSerializerOptions json, Type type) => json.Converters.Any(converter => converter.CanConvert(type));

    private JsonDocumentOptions DocumentOptions() => new()
    {
        MaxDepth = _json.MaxDepth,
        AllowTrailingCommas = _json.AllowTrailingCommas,
        AllowDuplicateProperties = _json.AllowDuplicateProperties,
        CommentHandling = _json.ReadCommentHandling,
    };

    private BodyFault Explain(JsonException exception)
    {
        // The serializer's message ends with a position that counts from 0; ours counts from 1.
        string cause = exception.Message.Split([" Path: ", " LineNumber: "], 2, StringSplitOptions.None)[0];
        string remedy = cause.Contains("maximum configured depth", StringComparison.Ordinal) ? " Raise ParseOptions.MaxJsonDepth to read it."
            : _typeInfo?.Type == typeof(string) ? " ReadTextAsync gives the JSON text itself."
            : "";
        return new BodyFault(cause + remedy, exception)
        {
            Position = new BodyPosition { Line = exception.LineNumber + 1, Column = exception.BytePositionInLine + 1, Path = exception.Path },
        };
    }
}
