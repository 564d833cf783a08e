using System.Text.Json.Serialization.Metadata;
using MediumTypes;

namespace ResponseParsing.Internal.Decoders;

internal sealed class BytesDecoder : SpanDecoder
{
    public static BytesDecoder Instance { get; } = new();

    /// <summary>Whether a type asks for the body itself, which every label allows.</summary>
    public static bool IsRaw(Type type) => type == typeof(byte[]) || type == typeof(Stream);

    public override bool CanDecode(Type type) => type == typeof(object) || type == typeof(byte[]);

    public override T? Decode<T>(ReadOnlySpan<byte> bytes, in MediumType label, ParseOptions options, JsonTypeInfo? typeInfo) where T : default =>
        (T)(object)bytes.ToArray();

    internal override double WeightFor(Type type, bool items) => 0.1;
}
