using System.Buffers;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Nerdbank.MessagePack;

namespace MediumTypes.Formats;

/// <summary>The types whose form in MessagePack is not their form in JSON.</summary>
internal static class PackedConverters
{
    /// <summary>
    /// A copy of the options, in which MessagePack's own converters come before the app's, and these after.
    /// </summary>
    public static JsonSerializerOptions AddTo(JsonSerializerOptions json, JsonConverter[] own)
    {
        var options = new JsonSerializerOptions(json) { Converters = { new DecimalAsText(), new BytesAsBinary() } };
        Array.ForEach(own, converter => options.Converters.Insert(0, converter));
        return options;
    }

    /// <summary>MessagePack has no decimal, and a float would lose digits.</summary>
    internal sealed class DecimalAsText : JsonConverter<decimal>
    {
        public override decimal Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            if (reader.TokenType != JsonTokenType.String)
            {
                return reader.GetDecimal();
            }

            return decimal.TryParse(
                reader.GetString(), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
                ? value
                : throw new JsonException();
        }

        public override void Write(Utf8JsonWriter writer, decimal value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString(CultureInfo.InvariantCulture));
    }

    internal sealed class BytesAsBinary : JsonConverter<byte[]>
    {
        public override byte[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetBytesFromBase64();

        public override void Write(Utf8JsonWriter writer, byte[] value, JsonSerializerOptions options)
        {
            var packed = new ArrayBufferWriter<byte>(value.Length + 8);
            var binary = new MessagePackWriter(packed);
            binary.Write(value);
            binary.Flush();
            PackedJson.WriteRaw(writer, packed.WrittenSpan);
        }
    }
}
