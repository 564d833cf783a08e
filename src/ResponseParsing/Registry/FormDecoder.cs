using System.Net;
using System.Text.Json.Serialization.Metadata;
using MediumTypes;
using Field = System.Collections.Generic.KeyValuePair<string, string>;

namespace ResponseParsing.Internal.Decoders;

/// <summary>
/// A URL-encoded form, as ordered pairs. Escapes are undone before the charset is applied, which ASP.NET Core's
/// FormReader does not do; it also groups repeated names, and so loses their order.
/// </summary>
internal sealed class FormDecoder : TextDecoder
{
    public override bool CanDecode(Type type) => base.CanDecode(type) || type == typeof(Field[]) || type.IsAssignableFrom(typeof(List<Field>));

    public override T? Decode<T>(ReadOnlySpan<byte> bytes, in MediumType label, ParseOptions options, JsonTypeInfo? typeInfo) where T : default
    {
        if (typeof(T) == typeof(string))
        {
            return base.Decode<T>(bytes, label, options, typeInfo);
        }

        Sniffed sniffed = CharsetSniffer.Sniff(bytes, label, options);
        if (sniffed.MarkLength > 0 || sniffed.Encoding is System.Text.UnicodeEncoding or System.Text.UTF32Encoding)
        {
            bytes = System.Text.Encoding.UTF8.GetBytes(BodyText.Decode(bytes, sniffed, options));
            sniffed = CharsetSniffer.Utf8;
        }

        List<Field> fields = [];
        bytes = bytes.TrimEnd("\r\n"u8);
        foreach (Range range in bytes.Split((byte)'&'))
        {
            ReadOnlySpan<byte> field = bytes[range];
            if (field.IsEmpty)
            {
                continue;
            }

            if (fields.Count == options.MaxFormFields)
            {
                throw BodyFault.Limit("The number of form fields", options.MaxFormFields, nameof(ParseOptions.MaxFormFields));
            }

            int equals = field.IndexOf((byte)'=');
            fields.Add(equals < 0 ? new(Unescape(field), "") : new(Unescape(field[..equals]), Unescape(field[(equals + 1)..])));
        }

        return (T)(typeof(T) == typeof(Field[]) ? fields.ToArray() : (object)fields);

        string Unescape(ReadOnlySpan<byte> escaped) => BodyText.Decode(WebUtility.UrlDecodeToBytes(escaped.ToArray(), 0, escaped.Length), sniffed, options);
    }

    internal override double WeightFor(Type type, bool items) => base.CanDecode(type) ? 0.5 : 1;
}
