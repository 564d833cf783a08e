using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace MediumTypes;

/// <summary>
/// Converts a media type to and from its canonical string; the empty type is <c>""</c>. It applies by itself, and is
/// public only so that source-generated contexts can name it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class MediumTypeJsonConverter : JsonConverter<MediumType>
{
    /// <inheritdoc/>
    public override MediumType Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        try
        {
            if (reader.TokenType == JsonTokenType.StartObject)
            {
                return FromMembers(JsonElement.ParseValue(ref reader));
            }

            return reader.GetString() is { Length: > 0 } text ? MediumType.Parse(text) : default;
        }
        catch (Exception exception) when (exception is FormatException or ArgumentException or KeyNotFoundException)
        {
            throw new JsonException(exception.Message, exception);
        }
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, MediumType value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());

    /// <inheritdoc/>
    public override MediumType ReadAsPropertyName(
        ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Read(ref reader, typeToConvert, options);

    /// <inheritdoc/>
    public override void WriteAsPropertyName(Utf8JsonWriter writer, MediumType value, JsonSerializerOptions options) =>
        writer.WritePropertyName(value.ToString());

    /// <summary>
    /// The netstandard2.0 build of 1.0 had no converter, so the serializer stored a type as its properties.
    /// </summary>
    private static MediumType FromMembers(JsonElement stored)
    {
        if (Member(stored, nameof(MediumType.Name)).GetString() is not { Length: > 0 } name)
        {
            return default;
        }

        var type = MediumType.Parse(name);
        foreach (JsonElement parameter in Member(stored, nameof(MediumType.Parameters)).EnumerateArray())
        {
            type = type.WithParameter(Member(parameter, "Name").GetString()!, Member(parameter, "Value").GetString()!);
        }

        return type;
    }

    private static JsonElement Member(JsonElement owner, string name)
    {
        foreach (JsonProperty member in owner.EnumerateObject())
        {
            if (member.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return member.Value;
            }
        }

        throw new KeyNotFoundException($"A media type is a string. This is an object without '{name}'.");
    }
}
