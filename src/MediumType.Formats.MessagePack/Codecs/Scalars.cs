using System.Buffers;
using System.Buffers.Text;
using System.Globalization;
using System.Text;
using Nerdbank.MessagePack;

namespace MediumTypes.Formats;

/// <summary>The common scalars. Compiled code finds each <c>Read…</c> and <c>Write</c> by its type.</summary>
internal static class Scalars
{
    private static readonly UTF8Encoding StrictUtf8 = new(false, throwOnInvalidBytes: true);

    /// <summary>The bytes that are left. A body is always one piece of memory.</summary>
    public static ReadOnlySpan<byte> Unread(in MessagePackReader reader) =>
        reader.Sequence.FirstSpan[(int)reader.Consumed..];

    public static string ReadText(ref MessagePackReader reader) => StrictUtf8.GetString(reader.ReadStringSpan());

    public static string? ReadString(ref MessagePackReader reader) => reader.TryReadNil() ? null : ReadText(ref reader);

    public static bool ReadBoolean(ref MessagePackReader reader) => reader.ReadBoolean();

    public static byte ReadByte(ref MessagePackReader reader) => reader.ReadByte();

    public static short ReadInt16(ref MessagePackReader reader) => reader.ReadInt16();

    public static int ReadInt32(ref MessagePackReader reader) => reader.ReadInt32();

    public static long ReadInt64(ref MessagePackReader reader) => reader.ReadInt64();

    public static float ReadSingle(ref MessagePackReader reader) => reader.ReadSingle();

    public static double ReadDouble(ref MessagePackReader reader) => reader.ReadDouble();

    public static byte[]? ReadBytes(ref MessagePackReader reader) => reader.ReadBytes()?.ToArray();

    public static decimal ReadDecimal(ref MessagePackReader reader)
    {
        ReadOnlySpan<byte> text = reader.ReadStringSpan();
        return Utf8Parser.TryParse(text, out decimal value, out int read) && read == text.Length
            ? value
            : throw new FormatException();
    }

    public static Guid ReadGuid(ref MessagePackReader reader)
    {
        ReadOnlySpan<byte> text = reader.ReadStringSpan();
        return Utf8Parser.TryParse(text, out Guid value, out int read) && read == text.Length
            ? value
            : throw new FormatException();
    }

    public static DateTime ReadDateTime(ref MessagePackReader reader)
    {
        if (reader.NextMessagePackType == MessagePackType.Extension)
        {
            return reader.ReadDateTime();
        }

        ReadOnlySpan<byte> text = reader.ReadStringSpan();
        return Utf8Parser.TryParse(text, out DateTime value, out int read, 'O') && read == text.Length
            ? value
            : throw new FormatException();
    }

    public static DateTimeOffset ReadDateTimeOffset(ref MessagePackReader reader)
    {
        if (reader.NextMessagePackType == MessagePackType.Extension)
        {
            return reader.ReadDateTime();
        }

        ReadOnlySpan<byte> text = reader.ReadStringSpan();
        return Utf8Parser.TryParse(text, out DateTimeOffset value, out int read, 'O') && read == text.Length
            ? value
            : throw new FormatException();
    }

    public static void Write(ref MessagePackWriter writer, string? value) => writer.Write(value);

    public static void Write(ref MessagePackWriter writer, bool value) => writer.Write(value);

    public static void Write(ref MessagePackWriter writer, byte value) => writer.Write(value);

    public static void Write(ref MessagePackWriter writer, short value) => writer.Write(value);

    public static void Write(ref MessagePackWriter writer, int value) => writer.Write(value);

    public static void Write(ref MessagePackWriter writer, long value) => writer.Write(value);

    public static void Write(ref MessagePackWriter writer, float value) => writer.Write(value);

    public static void Write(ref MessagePackWriter writer, double value) => writer.Write(value);

    public static void Write(ref MessagePackWriter writer, byte[]? value) => writer.Write(value);

    public static void Write(ref MessagePackWriter writer, decimal value) => WriteText(ref writer, value, default);

    public static void Write(ref MessagePackWriter writer, Guid value) => WriteText(ref writer, value, default);

    public static void Write(ref MessagePackWriter writer, DateTime value) => WriteText(ref writer, value, "O");

    public static void Write(ref MessagePackWriter writer, DateTimeOffset value) => WriteText(ref writer, value, "O");

    private static void WriteText<T>(ref MessagePackWriter writer, T value, ReadOnlySpan<char> format)
        where T : IUtf8SpanFormattable
    {
        Span<byte> text = stackalloc byte[64];
        value.TryFormat(text, out int length, format, CultureInfo.InvariantCulture);
        writer.WriteStringHeader(length);
        text[..length].CopyTo(writer.GetSpan(length));
        writer.Advance(length);
    }
}
