using System.Buffers;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Field = System.Collections.Generic.KeyValuePair<string, string>;

namespace MediumTypes.Formats;

/// <summary>
/// Turns a form's fields into a JSON object and back, so that a form has JSON's members and constructors.
/// </summary>
internal static class FormJson
{
    public static ReadOnlySpan<byte> FromFields(List<Field> fields, JsonTypeInfo contract)
    {
        bool isObject = contract.Kind == JsonTypeInfoKind.Object;
        StringComparer names = isObject ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;
        var output = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(output, new JsonWriterOptions { Encoder = contract.Options.Encoder });
        json.WriteStartObject();
        foreach (IGrouping<string, string> values in fields.GroupBy(NameOf, field => field.Value, names))
        {
            Type? type = isObject
                ? contract.Properties.FirstOrDefault(member => names.Equals(member.Name, values.Key))?.PropertyType
                : contract.ElementType;
            json.WritePropertyName(values.Key);
            WriteValues(json, values, type is null ? null : JsonSettings.FindTypeInfo(type, contract.Options));
        }

        json.WriteEndObject();
        json.Flush();
        return output.WrittenSpan;

        // PHP and jQuery name a list's fields "tags[]".
        string NameOf(Field field) =>
            isObject && field.Key.EndsWith("[]", StringComparison.Ordinal) ? field.Key[..^2] : field.Key;
    }

    /// <summary>A list repeats its name, and null is left out.</summary>
    public static List<Field> ToFields(JsonElement value)
    {
        List<Field> fields = [];
        foreach (JsonProperty member in value.EnumerateObject())
        {
            JsonElement[] items = member.Value.ValueKind == JsonValueKind.Array
                ? [.. member.Value.EnumerateArray()]
                : [member.Value];
            foreach (JsonElement item in items.Where(item => item.ValueKind != JsonValueKind.Null))
            {
                if (item.ValueKind is JsonValueKind.Object or JsonValueKind.Array)
                {
                    throw new NotSupportedException($"A form cannot hold the nested value of '{member.Name}'.");
                }

                fields.Add(
                    new Field(
                        member.Name, item.ValueKind == JsonValueKind.String ? item.GetString()! : item.GetRawText()));
            }
        }

        return fields;
    }

    public static string OnlyValue(IGrouping<string, string> values) => values.Distinct().Count() == 1
        ? values.First()
        : throw new BodyException(
            $"The field '{SafeText.Quote(values.Key)}' has several values, where one is expected.");

    private static void WriteValues(Utf8JsonWriter json, IGrouping<string, string> values, JsonTypeInfo? member)
    {
        bool isUntyped = member is null || member.Type == typeof(object);
        if (member?.Kind == JsonTypeInfoKind.Enumerable || (isUntyped && values.Count() > 1))
        {
            json.WriteStartArray();
            foreach (string value in values)
            {
                WriteValue(json, value, member?.ElementType);
            }

            json.WriteEndArray();
            return;
        }

        // A ticked box is often followed by a hidden "false" of the same name.
        bool isFlag = member?.Type == typeof(bool) || member?.Type == typeof(bool?);
        WriteValue(json, isFlag ? values.First() : OnlyValue(values), member?.Type);
    }

    // A browser sends an empty value for an input that was left blank.
    private static void WriteValue(Utf8JsonWriter json, string value, Type? type)
    {
        bool isNull = value.Length == 0 && type is not null && Nullable.GetUnderlyingType(type) is not null;
        json.WriteStringValue(isNull ? null : value);
    }
}
