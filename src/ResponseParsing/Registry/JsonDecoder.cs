using System.Runtime.CompilerServices;
using System.Text.Json.Serialization.Metadata;
using MediumTypes;
using ResponseParsing.Internal.Streams;

namespace ResponseParsing.Internal.Decoders;

internal sealed class JsonDecoder : SpanDecoder
{
    public override bool EmptyMeansNoValue => true;

    public static bool CanReadItems(Type itemType) => !EventItems.IsEvent(itemType) && JsonReader.CanRead(itemType);

    public static async IAsyncEnumerable<T?> ReadItemsAsync<T>(ResponseBody body, Framing framing, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var reader = new JsonReader(typeof(T), body.Options, body.TypeInfo);
        using var framer = new JsonFramer(await Utf8Stream.OpenAsync(body, cancellationToken).ConfigureAwait(false), framing, body.Options.MaxItemSize);
        while (await framer.MoveNextAsync(cancellationToken).ConfigureAwait(false))
        {
            yield return reader.ReadItem<T>(framer.Current.Span);
        }
    }

    public override T? Decode<T>(ReadOnlySpan<byte> bytes, in MediumType label, ParseOptions options, JsonTypeInfo? typeInfo) where T : default =>
        new JsonReader(typeof(T), options, typeInfo).Read<T>(bytes, CharsetSniffer.Sniff(bytes, label, options, isJson: true));

    public override bool CanDecode(Type type) => JsonReader.CanRead(type);

    public override bool CanDecodeItems(Type itemType) => CanReadItems(itemType);

    public override IAsyncEnumerable<T?> DecodeItemsAsync<T>(ResponseBody body, CancellationToken cancellationToken) where T : default =>
        ReadItemsAsync<T>(body, Framing.Array, cancellationToken);

    internal override double WeightFor(Type type, bool items) => items || type == typeof(string) ? 0.9 : 1;
}
