using System.Globalization;
using System.Text;

namespace MediumTypes.Internal;

/// <summary>
/// Decodes a parameter that has a charset (RFC 8187) or comes in sections (RFC 2231).
/// <code>
/// title*=utf-8'en'Zo%C3%AB
/// title*0*=utf-8''Zo%C3; title*1*=%AB; title*2=".txt"
/// </code>
/// </summary>
internal static class ExtendedParameter
{
    private static readonly Encoding StrictUtf8 = new UTF8Encoding(false, throwOnInvalidBytes: true);

    /// <summary>The value of the extended form; null if there is none, or if it is broken.</summary>
    public static string? Decode(MediumParameters parameters, string name)
    {
        if (parameters[name + "*"] is { } whole && Join([(whole, IsEncoded: true)]) is { } decoded)
        {
            return decoded;
        }

        var sections = parameters
            .Where(parameter => parameter.Name.StartsWith(name + "*", StringComparison.OrdinalIgnoreCase))
            .ToDictionary(parameter => parameter.Name[name.Length..], parameter => parameter.Value);
        sections.Remove("*");
        List<(string Text, bool IsEncoded)> ordered = [];
        while (ordered.Count < sections.Count)
        {
            string key = "*" + ordered.Count.ToString(CultureInfo.InvariantCulture);
            bool isEncoded = sections.TryGetValue(key + "*", out string? text);
            if (!isEncoded && !sections.TryGetValue(key, out text))
            {
                // A section is missing, and the rest would be another value.
                return null;
            }

            ordered.Add((text!, isEncoded));
        }

        return ordered.Count == 0 ? null : Join(ordered);
    }

    private static string? Join(List<(string Text, bool IsEncoded)> sections)
    {
        Encoding? encoding = StrictUtf8;
        if (sections[0].IsEncoded)
        {
            string[] parts = sections[0].Text.Split(['\''], 3);
            encoding = parts.Length == 3 ? FindEncoding(parts[0]) : null;
            sections[0] = (parts[^1], IsEncoded: true);
        }

        // A character's bytes may lie in two sections, so they are decoded together.
        List<byte> bytes = [];
        try
        {
            bool isValid = encoding is not null && sections.All(section => TryAppend(section, encoding, bytes));
            return isValid ? encoding!.GetString([.. bytes]) : null;
        }
        catch (Exception exception) when (exception is DecoderFallbackException or EncoderFallbackException)
        {
            return null;
        }
    }

    private static bool TryAppend((string Text, bool IsEncoded) section, Encoding encoding, List<byte> bytes)
    {
        string[] pieces = section.IsEncoded ? section.Text.Split('%') : [section.Text];
        bytes.AddRange(encoding.GetBytes(pieces[0]));
        foreach (string piece in pieces.Skip(1))
        {
            if (piece.Length < 2 || !Uri.IsHexDigit(piece[0]) || !Uri.IsHexDigit(piece[1]))
            {
                return false;
            }

            bytes.Add((byte)(Uri.FromHex(piece[0]) << 4 | Uri.FromHex(piece[1])));
            bytes.AddRange(encoding.GetBytes(piece[2..]));
        }

        return true;
    }

    private static Encoding? FindEncoding(string charset)
    {
        if (AsciiCase.Lower(charset.AsSpan()) is "" or "utf-8" or "utf8")
        {
            return StrictUtf8;
        }

        try
        {
            return Polyfill.FindCodePage(charset)
                ?? Encoding.GetEncoding(charset, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }
}
