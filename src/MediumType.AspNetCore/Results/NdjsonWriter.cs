using System.Buffers;
using System.Net.ServerSentEvents;

namespace MediumTypes.AspNetCore.Internal.Writers;

internal sealed class NdjsonWriter : ItemWriter
{
    protected override async Task WriteItemsAsync(
        HttpResponse response, IAsyncEnumerable<SseItem<object?>> items, Action<object?, IBufferWriter<byte>> writeJson, CancellationToken cancellationToken)
    {
        await foreach (SseItem<object?> item in items.WithCancellation(cancellationToken))
        {
            writeJson(item.Data, response.BodyWriter);
            response.BodyWriter.Write("\n"u8);
        }
    }
}
