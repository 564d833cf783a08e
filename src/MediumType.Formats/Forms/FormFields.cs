using System.Net;
using System.Text;
using Field = System.Collections.Generic.KeyValuePair<string, string>;

namespace MediumTypes.Formats;

/// <summary>
/// A URL-encoded form as ordered pairs. Escapes are undone before the charset is applied, which ASP.NET Core's
/// FormReader does not do; it also groups repeated names, and so loses their order.
/// </summary>
internal static class FormFields
{
    public static List<Field> Parse(ReadOnlySpan<byte> bytes, in MediumType label, ReadSettings settings)
    {
        BodyCharset charset = CharsetSniffer.Sniff(bytes, label, settings);
        if (charset.MarkLength > 0 || charset.Encoding is UnicodeEncoding or UTF32Encoding)
        {
            bytes = Encoding.UTF8.GetBytes(BodyText.Decode(bytes, charset, settings));
            charset = CharsetSniffer.Utf8;
        }

        List<Field> fields = [];
        bytes = bytes.TrimEnd(" \t\r\n"u8);
        foreach (Range range in bytes.Split((byte)'&'))
        {
            ReadOnlySpan<byte> field = bytes[range];
            if (field.IsEmpty)
            {
                continue;
            }

            if (fields.Count == settings.MaxFormFields)
            {
                throw BodyException.PastLimit(
                    "The number of form fields", settings.MaxFormFields, nameof(settings.MaxFormFields));
            }

            int equals = field.IndexOf((byte)'=');
            fields.Add(
                equals < 0
                    ? new(Unescape(field), "")
                    : new(Unescape(field[..equals]), Unescape(field[(equals + 1)..])));
        }

        return fields;

        string Unescape(ReadOnlySpan<byte> escaped) =>
            BodyText.Decode(WebUtility.UrlDecodeToBytes(escaped.ToArray(), 0, escaped.Length), charset, settings);
    }

    public static string Format(IEnumerable<Field> fields) =>
        string.Join(
            '&',
            fields.Where(field => field.Value is not null).Select(
                field => $"{Escape(field.Key)}={Escape(field.Value)}"));

    private static string Escape(string text) =>
        Uri.EscapeDataString(text).Replace("%20", "+", StringComparison.Ordinal);
}
