using System.Buffers;
using System.Net.ServerSentEvents;
using System.Text;

namespace MediumTypes.AspNetCore.Internal.Writers;

internal sealed class EventWriter : ItemWriter
{
    protected override void Prepare(HttpResponse response) => response.Headers.TryAdd("Cache-Control", "no-cache, no-store");

    protected override Task WriteItemsAsync(
        HttpResponse response, IAsyncEnumerable<SseItem<object?>> items, Action<object?, IBufferWriter<byte>> writeJson, CancellationToken cancellationToken) =>
        SseFormatter.WriteAsync(
            items,
            response.Body,
            (item, output) =>
            {
                if (item.Data is string text)
                {
                    Encoding.UTF8.GetBytes(text, output);
                }
                else
                {
                    writeJson(item.Data, output);
                }
            },
            cancellationToken);
}
