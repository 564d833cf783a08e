using System.Text.Json.Serialization.Metadata;
using MediumTypes;

namespace ResponseParsing.Internal.Decoders;

internal class TextDecoder : SpanDecoder
{
    public static TextDecoder Instance { get; } = new();

    public override bool CanDecode(Type type) => type == typeof(object) || type == typeof(string);

    public override T? Decode<T>(ReadOnlySpan<byte> bytes, in MediumType label, ParseOptions options, JsonTypeInfo? typeInfo) where T : default =>
        (T)(object)BodyText.Decode(bytes, label, options);

    internal override double WeightFor(Type type, bool items) => type == typeof(string) ? 1 : 0.8;
}
