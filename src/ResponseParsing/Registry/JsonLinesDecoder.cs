namespace ResponseParsing.Internal.Decoders;

/// <summary>NDJSON, JSON Lines and JSON text sequences: text when read whole, and values when streamed.</summary>
internal sealed class JsonLinesDecoder(Framing framing) : TextDecoder
{
    public override bool CanDecodeItems(Type itemType) => JsonDecoder.CanReadItems(itemType);

    public override IAsyncEnumerable<T?> DecodeItemsAsync<T>(ResponseBody body, CancellationToken cancellationToken) where T : default =>
        JsonDecoder.ReadItemsAsync<T>(body, framing, cancellationToken);

    internal override double WeightFor(Type type, bool items) => items ? 1 : 0.5;
}
