using System.IO.Pipelines;
using System.Net;
using System.Text.Json;

namespace MediumTypes.Formats;

/// <summary>
/// A value as a request body. It is written when first needed, so that it has the JSON options of the client's
/// handlers, and only once, so that a retry sends the same bytes. Items are written as they come.
/// </summary>
internal sealed class FormatContent : HttpContent
{
    private readonly BodyFormat _format;
    private readonly object _value;
    private readonly Type _declared;
    private readonly Lazy<Task<ArraySegment<byte>>>? _bytes;

    public FormatContent(BodyFormat format, object value, Type declared)
    {
        _format = format;
        _value = value;
        _declared = declared;
        if (Sequences.AsyncItemType(value.GetType()) is null)
        {
            _bytes = new(WriteToMemoryAsync);
        }

        // Without reflection, the options that describe the type may be the call's, which are not known yet.
        if (RuntimeSupport.HasReflection || format.OwnJsonOptions is not null)
        {
            Plan(format.JsonOptionsOver(null));
        }

        Headers.TryAddWithoutValidation("Content-Type", format.MediaType.ToString());
    }

    /// <summary>The JSON options of the call that sends this.</summary>
    public JsonSerializerOptions? CallJsonOptions { get; set; }

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
        SerializeToStreamAsync(stream, context, CancellationToken.None);

    protected override async Task SerializeToStreamAsync(
        Stream stream, TransportContext? context, CancellationToken cancellationToken)
    {
        if (_bytes is null)
        {
            await WriteAsync(stream, cancellationToken).ConfigureAwait(false);
            return;
        }

        await stream.WriteAsync(await _bytes.Value.ConfigureAwait(false), cancellationToken).ConfigureAwait(false);
    }

    protected override void SerializeToStream(
        Stream stream, TransportContext? context, CancellationToken cancellationToken) =>
        SerializeToStreamAsync(stream, context, cancellationToken).GetAwaiter().GetResult();

    protected override bool TryComputeLength(out long length)
    {
        Task<ArraySegment<byte>>? writing = _bytes?.Value;
        length = writing is { IsCompleted: true } ? writing.GetAwaiter().GetResult().Count : -1;
        return length >= 0;
    }

    private async Task<ArraySegment<byte>> WriteToMemoryAsync()
    {
        using var memory = new MemoryStream();
        await WriteAsync(memory, CancellationToken.None).ConfigureAwait(false);
        return new ArraySegment<byte>(memory.GetBuffer(), 0, (int)memory.Length);
    }

    private async Task WriteAsync(Stream stream, CancellationToken cancellationToken)
    {
        JsonSerializerOptions json = _format.JsonOptionsOver(CallJsonOptions);
        var pipe = PipeWriter.Create(stream, new StreamPipeWriterOptions(leaveOpen: true));
        var body = new OutgoingBody(pipe, _format.MediaType, json, _declared);
        await Plan(json).WriteAsync(_format, body, _value, cancellationToken).ConfigureAwait(false);
        await pipe.FlushAsync(cancellationToken).ConfigureAwait(false);
        await pipe.CompleteAsync().ConfigureAwait(false);
    }

    private WritePlan Plan(JsonSerializerOptions json)
    {
        Type type = _value.GetType();
        if (WritePlan.For(_format, type, _declared, json) is { } plan)
        {
            return plan;
        }

        if (ItemSource.OfList(type) is { } list && _format.CanHoldItems(list.ItemType, json))
        {
            return new WritePlan(list.ItemType, list);
        }

        throw new ArgumentException($"{_format.MediaType.Name} cannot hold a value of type {TypeNames.Of(type)}.");
    }
}
