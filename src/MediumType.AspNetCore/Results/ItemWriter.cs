using System.Buffers;
using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Net.ServerSentEvents;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using MediumTypes.Shared;
using Microsoft.AspNetCore.Http.Features;

namespace MediumTypes.AspNetCore.Internal.Writers;

/// <summary>Writes an <see cref="IAsyncEnumerable{T}"/> item by item, and stops when the client leaves.</summary>
internal abstract class ItemWriter : ValueWriter
{
    private const string NeedsCode = "Makes a generic method for the item type.";

    private static readonly ConcurrentDictionary<Type, Source?> Sources = new();

    /// <summary>Every item as an event; one that is no event itself is an event's data.</summary>
    private delegate IAsyncEnumerable<SseItem<object?>> Reader(object source, CancellationToken cancellationToken);

    public override bool CanWrite(Type type) => SourceOf(type) is not null;

    public override async Task WriteAsync(HttpResponse response, object value, WriteContext context)
    {
        Source source = SourceOf(value.GetType())!;
        CancellationToken aborted = response.HttpContext.RequestAborted;
        response.HttpContext.Features.Get<IHttpResponseBodyFeature>()?.DisableBuffering();
        Prepare(response);
        if (HttpMethods.IsHead(response.HttpContext.Request.Method))
        {
            return;
        }

        // An item must stay on one line, whatever the app's options say.
        using var json = new Utf8JsonWriter(Stream.Null, new JsonWriterOptions { Encoder = context.Json.Encoder, MaxDepth = context.Json.MaxDepth });
        await WriteItemsAsync(response, Flushed(response, source.Read(value, aborted), aborted), WriteJson, aborted);

        void WriteJson(object? data, IBufferWriter<byte> output)
        {
            json.Reset(output);
            JsonSerializer.Serialize(json, data, JsonWriter.TypeInfo(data, source.DataType, context.Json));
        }
    }

    protected virtual void Prepare(HttpResponse response)
    {
    }

    protected abstract Task WriteItemsAsync(
        HttpResponse response, IAsyncEnumerable<SseItem<object?>> items, Action<object?, IBufferWriter<byte>> writeJson, CancellationToken cancellationToken);

    /// <summary>Flushes the headers, and each item once it is written, before waiting for the next.</summary>
    private static async IAsyncEnumerable<SseItem<object?>> Flushed(
        HttpResponse response, IAsyncEnumerable<SseItem<object?>> items, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        await response.BodyWriter.FlushAsync(cancellationToken);
        await foreach (SseItem<object?> item in items)
        {
            yield return item;
            await response.BodyWriter.FlushAsync(cancellationToken);
            cancellationToken.ThrowIfCancellationRequested();
        }
    }

    // Without reflection, items of a value type cannot be reached from an object, so such a stream is not offered.
    private static Source? SourceOf(Type type) => Sources.GetOrAdd(type, static type => Sequences.AsyncItemType(type) switch
    {
        null => null,
        { IsValueType: false } item => new Source(item, ReadItems<object>),
        var item when item == typeof(SseItem<string>) => new Source(typeof(string), ReadEvents<string>),
        var item => RuntimeSupport.HasReflection ? MakeSource(item) : null,
    });

    [RequiresUnreferencedCode(NeedsCode)]
    [RequiresDynamicCode(NeedsCode)]
    private static Source MakeSource(Type item)
    {
        bool isEvent = item.IsGenericType && item.GetGenericTypeDefinition() == typeof(SseItem<>);
        Type data = isEvent ? item.GenericTypeArguments[0] : item;
        MethodInfo read = typeof(ItemWriter).GetMethod(isEvent ? nameof(ReadEvents) : nameof(ReadItems), BindingFlags.NonPublic | BindingFlags.Static)!;
        return new Source(data, read.MakeGenericMethod(data).CreateDelegate<Reader>());
    }

    private static async IAsyncEnumerable<SseItem<object?>> ReadItems<T>(object source, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        await foreach (T item in ((IAsyncEnumerable<T>)source).WithCancellation(cancellationToken))
        {
            yield return new(item);
        }
    }

    private static async IAsyncEnumerable<SseItem<object?>> ReadEvents<T>(object source, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        await foreach (SseItem<T> item in ((IAsyncEnumerable<SseItem<T>>)source).WithCancellation(cancellationToken))
        {
            yield return new(item.Data, item.EventType == SseParser.EventTypeDefault ? null : item.EventType) { EventId = item.EventId, ReconnectionInterval = item.ReconnectionInterval };
        }
    }

    private sealed record Source(Type DataType, Reader Read);
}
