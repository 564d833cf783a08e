using System.Net;

namespace ResponseParsing.Internal;

/// <summary>
/// An object as a JSON body. It is serialised once, when first needed, so that it has the options of the client's
/// handlers and a retry sends the same bytes.
/// </summary>
internal sealed class JsonBodyContent : HttpContent
{
    private readonly object _value;
    private readonly ParseState _state;
    private byte[]? _bytes;

    public JsonBodyContent(object value, ParseState state)
    {
        _value = value;
        _state = state;
        Headers.TryAddWithoutValidation("Content-Type", "application/json; charset=utf-8");
    }

    private byte[] Bytes => _bytes ??= JsonSettings.Serialize(_value, _state.Options);

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) => SerializeToStreamAsync(stream, context, CancellationToken.None);

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context, CancellationToken cancellationToken) =>
        stream.WriteAsync(Bytes, cancellationToken).AsTask();

    protected override void SerializeToStream(Stream stream, TransportContext? context, CancellationToken cancellationToken) => stream.Write(Bytes);

    protected override bool TryComputeLength(out long length)
    {
        length = Bytes.Length;
        return true;
    }
}
