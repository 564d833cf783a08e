using System.Text;
using System.Text.RegularExpressions;
using MediumTypes;

namespace ResponseParsing.Internal;

/// <summary>A body's encoding, or null with the label that is unknown; and the length of its byte-order mark.</summary>
internal readonly record struct Sniffed(Encoding? Encoding, string Label, int MarkLength = 0)
{
    public bool IsUtf8 => Encoding?.CodePage == Charsets.Utf8;
}

/// <summary>Finds a body's encoding: its byte-order mark, else the override, else its charset, else what it says, else UTF-8.</summary>
internal static partial class CharsetSniffer
{
    // As far as browsers look for a meta element.
    private const int DeclarationReach = 1024;

    public static readonly Sniffed Utf8 = Of(Charsets.Utf8);

    public static Sniffed Sniff(ReadOnlySpan<byte> bytes, in MediumType label, ParseOptions options, bool isJson = false) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Of(Charsets.Utf8, 3),
        [0xFF, 0xFE, 0, 0, ..] => Of(Charsets.Utf32LE, 4),
        [0, 0, 0xFE, 0xFF, ..] => Of(Charsets.Utf32BE, 4),
        [0xFF, 0xFE, ..] => Of(Charsets.Utf16LE, 2),
        [0xFE, 0xFF, ..] => Of(Charsets.Utf16BE, 2),
        _ => (options.Charset ?? label.Charset) switch
        {
            "utf-8" => Utf8,
            { Length: > 0 } charset => new Sniffed(Charsets.Find(charset), charset),
            _ => ByZeroBytes(bytes, label, isJson) ?? (isJson ? null : ByDeclaration(bytes, label)) ?? Utf8,
        },
    };

    private static Sniffed Of(int codePage, int markLength = 0) => new(Charsets.Strict(codePage), Charsets.Strict(codePage).WebName, markLength);

    // JSON starts with an ASCII character, so one is proof enough (RFC 4627 3). Other text must start with two.
    private static Sniffed? ByZeroBytes(ReadOnlySpan<byte> bytes, in MediumType label, bool isJson) => bytes switch
    {
        [not 0, not 0, ..] => null,
        [> 0 and < 128, 0, 0, 0, ..] => Of(Charsets.Utf32LE),
        [0, 0, 0, > 0 and < 128, ..] => Of(Charsets.Utf32BE),
        [> 0 and < 128, 0, ..] when isJson || label.Matches("json") || bytes is [_, _, _, 0, ..] => Of(Charsets.Utf16LE),
        [0, > 0 and < 128, ..] when isJson || label.Matches("json") || bytes is [_, _, 0, _, ..] => Of(Charsets.Utf16BE),
        _ => null,
    };

    private static Sniffed? ByDeclaration(ReadOnlySpan<byte> bytes, in MediumType label)
    {
        ReadOnlySpan<byte> head = bytes[..Math.Min(bytes.Length, DeclarationReach)].TrimStart(" \t\r\n"u8);
        string? declared = head.StartsWith("<?xml"u8) ? Captured(XmlDeclaration().Match(Encoding.Latin1.GetString(head))) : null;
        if (label.Name is "text/html" or "application/xhtml+xml")
        {
            declared ??= CommentOrMeta().Matches(Encoding.Latin1.GetString(head)).Select(CharsetOfMeta).FirstOrDefault(charset => charset is not null);
        }

        if (declared is null)
        {
            return null;
        }

        // A declaration that could be read as ASCII is not in UTF-16, whatever it says. .NET's StringWriter makes these.
        Encoding? encoding = Charsets.Find(declared);
        return encoding is UnicodeEncoding or UTF32Encoding ? Utf8 : new Sniffed(encoding, declared);
    }

    private static string? CharsetOfMeta(Match element)
    {
        string? ValueOf(string attribute) =>
            Captured(Attribute().Matches(element.Groups["value"].Value).FirstOrDefault(match => match.Groups["name"].Value.Equals(attribute, StringComparison.OrdinalIgnoreCase)));

        return ValueOf("charset")
            ?? ("content-type".Equals(ValueOf("http-equiv"), StringComparison.OrdinalIgnoreCase) ? Captured(CharsetInContent().Match(ValueOf("content") ?? "")) : null);
    }

    private static string? Captured(Match? match) => match?.Groups["value"] is { Length: > 0 } value ? value.Value : null;

    [GeneratedRegex("""^<\?xml\s[^>]*?encoding\s*=\s*["'](?<value>[^"'>]*)["']""")]
    private static partial Regex XmlDeclaration();

    [GeneratedRegex("""<!--.*?(?:-->|$)|<meta[\s/](?<value>[^>]*)>""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Singleline)]
    private static partial Regex CommentOrMeta();

    [GeneratedRegex("""(?<name>[^\s=/]+)(?:\s*=\s*(?:"(?<value>[^"]*)"|'(?<value>[^']*)'|(?<value>\S*?)(?=/?(?:\s|$))))?""")]
    private static partial Regex Attribute();

    [GeneratedRegex("""charset\s*=\s*["']?(?<value>[^\s;"']+)""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex CharsetInContent();
}
