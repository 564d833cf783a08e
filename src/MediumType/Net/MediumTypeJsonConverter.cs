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
            return reader.GetString() is { Length: > 0 } text ? MediumType.Parse(text) : default;
        }
        catch (MediumTypeFormatException exception)
        {
            throw new JsonException(exception.Message, exception);
        }
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, MediumType value, JsonSerializerOptions options) => writer.WriteStringValue(value.ToString());

    /// <inheritdoc/>
    public override MediumType ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => Read(ref reader, typeToConvert, options);

    /// <inheritdoc/>
    public override void WriteAsPropertyName(Utf8JsonWriter writer, MediumType value, JsonSerializerOptions options) => writer.WritePropertyName(value.ToString());
}
