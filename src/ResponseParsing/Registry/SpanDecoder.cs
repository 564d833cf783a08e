using System.Text.Json.Serialization.Metadata;
using MediumTypes;

namespace ResponseParsing.Internal.Decoders;

/// <summary>A built-in decoder that is done with the bytes when it returns.</summary>
internal abstract class SpanDecoder : BodyDecoder
{
    /// <summary>Whether zero bytes mean that there is no value, and not an empty one.</summary>
    public virtual bool EmptyMeansNoValue => false;

    public abstract T? Decode<T>(ReadOnlySpan<byte> bytes, in MediumType label, ParseOptions options, JsonTypeInfo? typeInfo);

    public sealed override ValueTask<T?> DecodeAsync<T>(ResponseBody body, CancellationToken cancellationToken) where T : default =>
        ValueTask.FromResult(Decode<T>(body.Bytes, body.ContentType, body.Options, body.TypeInfo));
}
