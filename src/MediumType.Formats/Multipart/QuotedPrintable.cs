using System.Text;
using System.Text.RegularExpressions;

namespace ResponseParsing.Internal.Decoders;

/// <summary>RFC 2045 6.7.</summary>
internal static partial class QuotedPrintable
{
    public static byte[] Decode(byte[] bytes) => Encoding.Latin1.GetBytes(
        EscapeOrSoftBreak().Replace(Encoding.Latin1.GetString(bytes), match => Encoding.Latin1.GetString(Convert.FromHexString(match.Groups["hex"].Value))));

    [GeneratedRegex(@"=(?:(?<hex>[0-9A-Fa-f]{2})|[ \t]*\r?\n)")]
    private static partial Regex EscapeOrSoftBreak();
}
