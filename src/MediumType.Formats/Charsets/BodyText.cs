using System.Text;
using MediumTypes;

namespace ResponseParsing.Internal;

/// <summary>Turns bytes into text. Every decoder reads text through this.</summary>
internal static class BodyText
{
    private const string Remedies = "Set ParseOptions.Charset to override the charset, FallbackCharset to try another, or ReplaceInvalidBytes.";

    public static string Decode(ReadOnlySpan<byte> bytes, in MediumType label, ParseOptions options) =>
        bytes.IsEmpty ? "" : Decode(bytes, CharsetSniffer.Sniff(bytes, label, options), options);

    public static string Decode(ReadOnlySpan<byte> bytes, Sniffed sniffed, ParseOptions options, bool isFallback = false)
    {
        bytes = bytes[sniffed.MarkLength..];
        Encoding encoding = Resolve(sniffed, options);
        try
        {
            return encoding.GetString(bytes);
        }
        catch (DecoderFallbackException) when (encoding.CodePage == Charsets.Gbk)
        {
            // Browsers read GBK as its superset. .NET's has no euro sign at 0x80, so it comes second.
            return Decode(bytes, sniffed with { Encoding = Charsets.Strict(Charsets.Gb18030) }, options, isFallback);
        }
        catch (DecoderFallbackException exception)
        {
            if (!isFallback && Fallback(options) is { } fallback)
            {
                return Decode(bytes, new Sniffed(fallback, sniffed.Label), options, isFallback: true);
            }

            return options.ReplaceInvalidBytes ? Charsets.Replacing(encoding).GetString(bytes) : throw InvalidBytes(encoding, exception, sniffed.MarkLength + exception.Index);
        }
    }

    /// <summary>The encoding that was found, or what the options put in the place of an unknown one.</summary>
    public static Encoding Resolve(Sniffed sniffed, ParseOptions options) =>
        sniffed.Encoding ?? Fallback(options) ?? (options.ReplaceInvalidBytes
            ? Charsets.Strict(Charsets.Utf8)
            : throw new BodyFault($"The charset '{sniffed.Label[..Math.Min(sniffed.Label.Length, 64)]}' is unknown or unsupported. {Remedies}"));

    public static BodyFault InvalidBytes(Encoding encoding, DecoderFallbackException cause, long? offset) =>
        new($"The bytes {Convert.ToHexString(cause.BytesUnknown ?? [])} are not valid {encoding.WebName.ToUpperInvariant()}. {Remedies}", cause)
        {
            Position = offset is null ? null : new BodyPosition { Offset = offset },
        };

    /// <summary>Decodes with replacement, and never fails.</summary>
    public static string DecodeLoosely(ReadOnlySpan<byte> bytes, in MediumType label, ParseOptions options)
    {
        Sniffed sniffed = CharsetSniffer.Sniff(bytes, label, options);
        return Charsets.Replacing(sniffed.Encoding ?? Fallback(options) ?? Encoding.UTF8).GetString(bytes[sniffed.MarkLength..]);
    }

    /// <summary>The start of a body, for an error; null if none was read.</summary>
    public static string? Preview(ArraySegment<byte> bytes, in MediumType label, ParseOptions options) =>
        bytes.Array is null ? null : DecodeLoosely(bytes.AsSpan(0, Math.Min(bytes.Count, options.MaxBodyTextSize)), label, options);

    private static Encoding? Fallback(ParseOptions options) => options.FallbackCharset is { } charset ? Charsets.Find(charset) : null;
}
