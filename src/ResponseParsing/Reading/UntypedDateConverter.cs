using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ResponseParsing;

/// <summary>
/// Reads untyped JSON as dictionaries, lists and plain values, with each ISO 8601 time that states its offset as a
/// <see cref="DateTimeOffset"/>. A date or time without an offset stays a string, since its zone would be a guess.
/// </summary>
/// <remarks>
/// A number is a <see cref="long"/>, else a <see cref="decimal"/>, else a <see cref="JsonElement"/>, so that no digit
/// is lost.
/// </remarks>
public sealed class UntypedDateConverter : JsonConverter<object>
{
    private const int DecimalDigits = 28;

    private static readonly ConditionalWeakTable<JsonSerializerOptions, JsonSerializerOptions> Plain = [];

    /// <inheritdoc/>
    public override object? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Convert(JsonElement.ParseValue(ref reader));

    /// <summary>Writes a value as the options would without this converter.</summary>
    public override void Write(Utf8JsonWriter writer, object value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value, Plain.GetValue(options, WithoutThis).GetTypeInfo(typeof(object)));

    private static JsonSerializerOptions WithoutThis(JsonSerializerOptions options)
    {
        var plain = new JsonSerializerOptions(options);
        foreach (UntypedDateConverter converter in options.Converters.OfType<UntypedDateConverter>())
        {
            plain.Converters.Remove(converter);
        }

        return JsonSettings.Resolve(plain);
    }

    private static object? Convert(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Object => ToDictionary(element),
        JsonValueKind.Array => element.EnumerateArray().Select(Convert).ToList(),
        JsonValueKind.String => ToTimeOrText(element),
        JsonValueKind.Number => ToNumber(element),
        JsonValueKind.Null => null,
        _ => element.GetBoolean(),
    };

    private static Dictionary<string, object?> ToDictionary(JsonElement element)
    {
        Dictionary<string, object?> members = [];
        foreach (JsonProperty member in element.EnumerateObject())
        {
            members[member.Name] = Convert(member.Value);
        }

        return members;
    }

    private static object ToTimeOrText(JsonElement element)
    {
        string text = element.GetString()!;
        bool statesOffset =
            text.Length > "2000-01-01T".Length && text.AsSpan("2000-01-01T".Length).ContainsAny('Z', '+', '-');
        return statesOffset && element.TryGetDateTimeOffset(out DateTimeOffset time) ? time : text;
    }

    private static object ToNumber(JsonElement element)
    {
        if (element.TryGetInt64(out long whole))
        {
            return whole;
        }

        string digits = element.GetRawText();
        bool fitsDecimal = digits.Length <= DecimalDigits && !digits.AsSpan().ContainsAny('e', 'E');
        return fitsDecimal ? element.GetDecimal() : element;
    }
}
