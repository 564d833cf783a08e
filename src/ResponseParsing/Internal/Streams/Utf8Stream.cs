using System.Text;

namespace ResponseParsing.Internal.Streams;

/// <summary>A streamed body as UTF-8 without a byte-order mark, whatever it came in.</summary>
internal sealed class Utf8Stream(Stream transcoded, Encoding source) : ReadOnlyStream
{
    public static async ValueTask<Stream> OpenAsync(ResponseBody body, CancellationToken cancellationToken)
    {
        // Two plain bytes rule out every mark and wide encoding, so a short first item is not held back.
        var stream = new PeekStream(body.Stream);
        ReadOnlyMemory<byte> head = await stream.PeekAsync(2, cancellationToken).ConfigureAwait(false);
        if (head.Span.ContainsAnyExceptInRange((byte)1, (byte)127))
        {
            head = await stream.PeekAsync(4, cancellationToken).ConfigureAwait(false);
        }

        Sniffed sniffed = CharsetSniffer.Sniff(head.Span, body.ContentType, body.Options, isJson: true);
        stream.Skip(sniffed.MarkLength);
        Encoding encoding = BodyText.Resolve(sniffed, body.Options);
        return encoding.CodePage == Charsets.Utf8
            ? stream
            : new Utf8Stream(Encoding.CreateTranscodingStream(stream, body.Options.ReplaceInvalidBytes ? Charsets.Replacing(encoding) : encoding, Encoding.UTF8), encoding);
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        try
        {
            return await transcoded.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
        }
        catch (DecoderFallbackException exception)
        {
            throw BodyText.InvalidBytes(source, exception, offset: null);
        }
    }
}
