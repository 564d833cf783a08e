using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using ResponseParsing.Internal.Streams;

namespace ResponseParsing.Internal.Decoders;

/// <summary>Server-sent events. An event's data is text for a string, and JSON for any other type.</summary>
internal sealed class EventStreamDecoder : TextDecoder
{
    public override bool CanDecodeItems(Type itemType) => JsonReader.CanRead(DataType(itemType));

    public override async IAsyncEnumerable<T?> DecodeItemsAsync<T>(ResponseBody body, [EnumeratorCancellation] CancellationToken cancellationToken) where T : default
    {
        Func<SseItem<object?>, object>? wrap = EventItems.IsEvent(typeof(T)) ? EventItems.Wrapper(typeof(T)) : null;
        Type dataType = DataType(typeof(T));
        JsonReader? json = dataType == typeof(string) ? null : new JsonReader(dataType, body.Options, body.TypeInfo);
        var stream = new EventLimitStream(await Utf8Stream.OpenAsync(body, cancellationToken).ConfigureAwait(false), body.Options.MaxItemSize);
        await foreach (SseItem<byte[]> item in SseParser.Create(stream, static (_, data) => data.ToArray()).EnumerateAsync(cancellationToken).ConfigureAwait(false))
        {
            // An event with empty data is a heartbeat, and holds no JSON value.
            if (json is null || item.Data.Length > 0)
            {
                object? data = json is { } reader ? reader.ReadItem<object>(item.Data) : BodyText.Decode(item.Data, CharsetSniffer.Utf8, body.Options);
                yield return (T?)(wrap is null ? data : wrap(new(data, item.EventType) { EventId = item.EventId, ReconnectionInterval = item.ReconnectionInterval }));
            }
        }
    }

    internal override double WeightFor(Type type, bool items) => items ? 1 : 0.5;

    private static Type DataType(Type itemType) => EventItems.IsEvent(itemType) ? itemType.GenericTypeArguments[0] : itemType;
}
