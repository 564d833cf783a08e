using System.Buffers;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using Nerdbank.MessagePack;

namespace MediumTypes.Formats;

/// <summary>
/// Turns JSON into MessagePack and back. This serves every type that JSON can, with its converters, and needs no
/// reflection. A <see cref="Codec"/> is a faster way to the same values.
/// </summary>
internal static class PackedJson
{
    /// <summary>
    /// The only member of an object that stands for MessagePack that JSON has no form for, in Base64.
    /// </summary>
    public const string Raw = "\0msgpack";

    private const sbyte Timestamp = -1;

    public static void Write(ref MessagePackWriter writer, JsonElement value)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object when value.GetPropertyCount() == 1
                && value.TryGetProperty(Raw, out JsonElement raw):
                writer.WriteRaw(OneValue(raw.GetBytesFromBase64()));
                break;
            case JsonValueKind.Object:
                writer.WriteMapHeader(value.GetPropertyCount());
                foreach (JsonProperty member in value.EnumerateObject())
                {
                    writer.Write(member.Name);
                    Write(ref writer, member.Value);
                }

                break;
            case JsonValueKind.Array:
                writer.WriteArrayHeader(value.GetArrayLength());
                foreach (JsonElement item in value.EnumerateArray())
                {
                    Write(ref writer, item);
                }

                break;
            case JsonValueKind.Number:
                WriteNumber(ref writer, value);
                break;
            case JsonValueKind.True or JsonValueKind.False:
                writer.Write(value.GetBoolean());
                break;
            default:
                writer.Write(value.GetString());
                break;
        }
    }

    /// <summary>A whole body as JSON.</summary>
    /// <exception cref="BodyException">It is not one value, or is nested too deeply.</exception>
    public static ReadOnlySpan<byte> ToJson(ReadOnlyMemory<byte> bytes, int maxDepth)
    {
        var reader = new MessagePackReader(bytes);
        try
        {
            ReadOnlySpan<byte> json = ToJson(ref reader, maxDepth);
            return reader.End
                ? json
                : throw new BodyException($"More data follows the value, at byte {reader.Consumed}.");
        }
        catch (EndOfStreamException exception)
        {
            throw new BodyException(
                $"The MessagePack data is cut short, or claims more than it has, at byte {reader.Consumed}.",
                exception);
        }
        catch (Exception exception)
            when (exception is MessagePackSerializationException or OverflowException or ArgumentException)
        {
            throw new BodyException(
                $"The data is not valid MessagePack, at byte {reader.Consumed}: {exception.Message}", exception);
        }
    }

    /// <summary>The next value as JSON.</summary>
    public static ReadOnlySpan<byte> ToJson(scoped ref MessagePackReader reader, int maxDepth)
    {
        var output = new ArrayBufferWriter<byte>();
        var options =
            new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, MaxDepth = maxDepth + 2 };
        using (var json = new Utf8JsonWriter(output, options))
        {
            Read(ref reader, json, maxDepth);
        }

        return output.WrittenSpan;
    }

    public static void WriteRaw(Utf8JsonWriter json, ReadOnlySpan<byte> packed)
    {
        json.WriteStartObject();
        json.WriteBase64String(Raw, packed);
        json.WriteEndObject();
    }

    // A dictionary's key could be the marker too, and must not be able to break the document.
    private static byte[] OneValue(byte[] packed)
    {
        var reader = new MessagePackReader(packed);
        reader.Skip(new SerializationContext());
        return reader.End ? packed : throw new NotSupportedException("MessagePack cannot hold this value.");
    }

    private static void WriteNumber(ref MessagePackWriter writer, JsonElement number)
    {
        if (number.TryGetInt64(out long signed))
        {
            writer.Write(signed);
        }
        else if (number.TryGetUInt64(out ulong unsigned))
        {
            writer.Write(unsigned);
        }
        else if (number.GetDouble() is var real && double.IsFinite(real) && KeepsDigits(real, number.GetRawText()))
        {
            writer.Write(real);
        }
        else
        {
            writer.Write(number.GetRawText());
        }
    }

    // A double has at least 15 digits, and at most 17.
    private static bool KeepsDigits(double real, string text) =>
        text.Length <= 15
        || text.Equals(real.ToString(CultureInfo.InvariantCulture), StringComparison.OrdinalIgnoreCase);

    private static void Read(ref MessagePackReader reader, Utf8JsonWriter json, int maxDepth)
    {
        MessagePackType type = reader.NextMessagePackType;
        if (type is not (MessagePackType.Array or MessagePackType.Map))
        {
            ReadScalar(ref reader, json, type);
            return;
        }

        if (json.CurrentDepth >= maxDepth)
        {
            throw new BodyException($"The MessagePack's depth is past the limit of {maxDepth}.");
        }

        if (type == MessagePackType.Array)
        {
            json.WriteStartArray();
            for (int count = reader.ReadArrayHeader(); count > 0; count--)
            {
                Read(ref reader, json, maxDepth);
            }

            json.WriteEndArray();
            return;
        }

        json.WriteStartObject();
        for (int count = reader.ReadMapHeader(); count > 0; count--)
        {
            json.WritePropertyName(reader.NextMessagePackType == MessagePackType.Integer
                ? reader.ReadInt64().ToString(CultureInfo.InvariantCulture)
                : Scalars.ReadText(ref reader));
            Read(ref reader, json, maxDepth);
        }

        json.WriteEndObject();
    }

    private static void ReadScalar(ref MessagePackReader reader, Utf8JsonWriter json, MessagePackType type)
    {
        switch (type)
        {
            case MessagePackType.Nil:
                reader.ReadNil();
                json.WriteNullValue();
                break;
            case MessagePackType.Boolean:
                json.WriteBooleanValue(reader.ReadBoolean());
                break;
            case MessagePackType.Integer when reader.NextCode == MessagePackCode.UInt64:
                json.WriteNumberValue(reader.ReadUInt64());
                break;
            case MessagePackType.Integer:
                json.WriteNumberValue(reader.ReadInt64());
                break;
            case MessagePackType.Float:
                IFormattable real = reader.NextCode == MessagePackCode.Float32
                    ? (IFormattable)reader.ReadSingle()
                    : reader.ReadDouble();
                string digits = real.ToString(null, CultureInfo.InvariantCulture);
                json.WriteRawValue(char.IsAsciiDigit(digits[^1]) ? digits : $"\"{digits}\"");
                break;
            case MessagePackType.Binary:
                json.WriteBase64StringValue(reader.ReadBytes()!.Value.ToArray());
                break;
            case MessagePackType.Extension when reader.CreatePeekReader().ReadExtensionHeader().TypeCode == Timestamp:
                json.WriteStringValue(reader.ReadDateTime());
                break;
            case MessagePackType.Extension:
                WriteRaw(json, reader.ReadRaw(new SerializationContext()).MsgPack.ToArray());
                break;
            default:
                json.WriteStringValue(Scalars.ReadText(ref reader));
                break;
        }
    }
}
