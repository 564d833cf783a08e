using System.IO.Compression;

namespace ResponseParsing.Internal.Streams;

/// <summary>Undoes one content coding. Unlike the streams that it wraps, it fails on compressed data that is cut short.</summary>
internal sealed class DecompressingStream(Stream source, string coding) : ReadOnlyStream
{
    private Feed? _feed;
    private Stream? _decompressor;

    private bool IsGzip => coding is "gzip" or "x-gzip";

    public static bool Supports(string coding) => coding is "gzip" or "x-gzip" or "deflate" or "br";

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        _decompressor ??= await StartAsync(cancellationToken).ConfigureAwait(false);
        int read;
        try
        {
            read = await _decompressor.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception exception) when (exception is InvalidDataException or (InvalidOperationException and not ObjectDisposedException) or (IOException and not BodyFault))
        {
            throw new BodyFault($"The body is not valid {coding} data, though its Content-Encoding says so.", exception);
        }

        // A whole stream never asks past its end, but for gzip's one look for another member, which gives no output.
        return _feed?.ReadsPastEnd > (IsGzip && read == 0 ? 1 : 0) ? throw new BodyFault($"The body's {coding} data is cut short.") : read;
    }

    protected override void Dispose(bool disposing)
    {
        _decompressor?.Dispose();
        source.Dispose();
        base.Dispose(disposing);
    }

    private async ValueTask<Stream> StartAsync(CancellationToken cancellationToken)
    {
        Memory<byte> head = new byte[2];
        head = head[..await source.ReadAtLeastAsync(head, head.Length, throwOnEndOfStream: false, cancellationToken).ConfigureAwait(false)];
        if (head.IsEmpty)
        {
            return Null;
        }

        _feed = new Feed(new ResumedStream(head, source));

        // RFC 9110 says that "deflate" has a zlib header (RFC 1950), but some servers send none.
        bool hasZlibHeader = head.Span is [var method, var flags, ..] && (method & 0xF) == 8 && (method << 8 | flags) % 31 == 0;
        return IsGzip ? new GZipStream(_feed, CompressionMode.Decompress)
            : coding == "br" ? new BrotliStream(_feed, CompressionMode.Decompress)
            : hasZlibHeader ? new ZLibStream(_feed, CompressionMode.Decompress)
            : new DeflateStream(_feed, CompressionMode.Decompress);
    }

    /// <summary>Adds one zero byte at the end. A decompressor that has finished ignores it; one that has not asks for more.</summary>
    private sealed class Feed(Stream inner) : ReadOnlyStream
    {
        public int ReadsPastEnd { get; private set; }

        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            int read = await inner.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
            if (read > 0 || buffer.IsEmpty || ++ReadsPastEnd > 1)
            {
                return read;
            }

            buffer.Span[0] = 0;
            return 1;
        }
    }
}
