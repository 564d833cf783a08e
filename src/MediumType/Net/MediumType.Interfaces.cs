using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.Unicode;
using MediumTypes.Internal;

namespace MediumTypes;

public readonly partial struct MediumType
    : ISpanParsable<MediumType>, IUtf8SpanParsable<MediumType>, ISpanFormattable, IUtf8SpanFormattable
{
    /// <summary>Parses UTF-8 by the strict grammar. It allocates the string that the type holds.</summary>
    /// <exception cref="MediumTypeFormatException">
    /// The bytes are not a media type in UTF-8, or are past a limit.
    /// </exception>
    public static MediumType Parse(ReadOnlySpan<byte> utf8Text, IFormatProvider? provider = null)
    {
        if (TryParse(utf8Text, provider, out MediumType type))
        {
            return type;
        }

        // Enough bytes to show that a text is too long, and no more.
        utf8Text = utf8Text[..Math.Min(utf8Text.Length, 3 * MaxLength + 8)];
        char[] valid = new char[utf8Text.Length];
        OperationStatus status = Utf8.ToUtf16(utf8Text, valid, out _, out int count, replaceInvalidSequences: false);
        throw status == OperationStatus.InvalidData && count <= MaxLength
            ? new MediumTypeFormatException(Encoding.UTF8.GetString(utf8Text), "a media type", count, "valid UTF-8")
            : MediumTypeFormatException.For(valid.AsSpan(0, count));
    }

    /// <summary>
    /// Parses UTF-8 by the strict grammar. It allocates the string that the type holds, and never throws.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<byte> utf8Text, IFormatProvider? provider, out MediumType result) =>
        TryParse(
            utf8Text.Length <= 3 * MaxLength && Utf8.IsValid(utf8Text) ? Encoding.UTF8.GetString(utf8Text) : null,
            out result);

    /// <summary>
    /// Parses by the strict grammar. It allocates the string that the type holds; <see cref="MediumTypeSpan"/> does
    /// not.
    /// </summary>
    /// <exception cref="MediumTypeFormatException">The text is not a media type, or is past a limit.</exception>
    public static MediumType Parse(ReadOnlySpan<char> s, IFormatProvider? provider = null) =>
        TryParse(s, provider, out MediumType type) ? type : throw MediumTypeFormatException.For(s);

    /// <summary>
    /// Parses by the strict grammar. It allocates the string that the type holds; <see cref="MediumTypeSpan"/> does
    /// not.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> s, IFormatProvider? provider, out MediumType result)
    {
        result = MediumTypeSpan.TryRead(s, out Layout layout) ? new MediumType(s.ToString(), layout) : default;
        return !result.IsEmpty;
    }

    /// <summary>Writes the canonical text as UTF-8 without allocating. False if it does not fit.</summary>
    public bool TryFormat(Span<byte> utf8Destination, out int bytesWritten)
    {
        Span<char> chars = stackalloc char[256];
        int length = Canonical.Write(AsSpan(), chars);
        if (length <= chars.Length)
        {
            return Encoding.UTF8.TryGetBytes(chars[..length], utf8Destination, out bytesWritten);
        }

        char[] rented = ArrayPool<char>.Shared.Rent(length);
        Canonical.Write(AsSpan(), rented);
        bool fits = Encoding.UTF8.TryGetBytes(rented.AsSpan(0, length), utf8Destination, out bytesWritten);
        ArrayPool<char>.Shared.Return(rented);
        return fits;
    }

    /// <summary>As <see cref="TryFormat(Span{char}, out int)"/>; the format and provider are ignored.</summary>
    public bool TryFormat(
        Span<char> destination, out int charsWritten, ReadOnlySpan<char> format, IFormatProvider? provider) =>
        TryFormat(destination, out charsWritten);

    /// <summary>As <see cref="TryFormat(Span{byte}, out int)"/>; the format and provider are ignored.</summary>
    public bool TryFormat(
        Span<byte> utf8Destination, out int bytesWritten, ReadOnlySpan<char> format, IFormatProvider? provider) =>
        TryFormat(utf8Destination, out bytesWritten);

    // Explicit, because a public overload with a provider makes the analyzers ask every caller of Parse for a culture.
    static MediumType IParsable<MediumType>.Parse(string s, IFormatProvider? provider) => Parse(s);

    static bool IParsable<MediumType>.TryParse(
        [NotNullWhen(true)] string? s, IFormatProvider? provider, out MediumType result) =>
        TryParse(s, out result);

    string IFormattable.ToString(string? format, IFormatProvider? formatProvider) => ToString();
}
