using System.Text;

namespace ResponseParsing.Internal.Streams;

/// <summary>A streamed body as UTF-8 without a byte-order mark, whatever it came in.</summary>
internal sealed class Utf8Stream(Stream transcoded, Encoding source) : ReadOnlyStream
{
    public static async ValueTask<Stream> OpenAsync(ResponseBody body, CancellationToken cancellationToken)
    {
        // Two plain bytes rule out every mark and wide encoding, so a short first item is not held back.
        byte[] head = new byte[4];
        int count = await body.Stream.ReadAtLeastAsync(head, 2, throwOnEndOfStream: false, cancellationToken).ConfigureAwait(false);
        if (head.AsSpan(0, count).ContainsAnyExceptInRange((byte)1, (byte)127))
        {
            count += await body.Stream.ReadAtLeastAsync(head.AsMemory(count), head.Length - count, throwOnEndOfStream: false, cancellationToken).ConfigureAwait(false);
        }

        Sniffed sniffed = CharsetSniffer.Sniff(head.AsSpan(0, count), body.ContentType, body.Options, isJson: true);
        var stream = new ResumedStream(head.AsMemory(sniffed.MarkLength..count), body.Stream);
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
