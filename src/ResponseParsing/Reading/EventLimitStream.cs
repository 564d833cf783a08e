namespace ResponseParsing.Internal.Streams;

/// <summary>Refuses an event that is past the item limit, which SseParser would buffer whole. The events before it still pass.</summary>
internal sealed class EventLimitStream(Stream inner, int maxItemSize) : ReadOnlyStream
{
    private long _eventLength;
    private byte _previous = (byte)'\n';

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        int read = _eventLength > maxItemSize ? 0 : await inner.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
        int allowed = Allow(buffer.Span[..read]);
        return allowed == 0 && _eventLength > maxItemSize ? throw JsonFramer.ItemTooLarge(maxItemSize) : allowed;
    }

    private int Allow(ReadOnlySpan<byte> bytes)
    {
        for (int i = 0; i < bytes.Length; i++)
        {
            // A line end straight after another, other than the LF of a CRLF, is the blank line that ends an event.
            bool endsEvent = (_previous, bytes[i]) is ((byte)'\n', (byte)'\n' or (byte)'\r') or ((byte)'\r', (byte)'\r');
            _previous = bytes[i];
            _eventLength = endsEvent ? 0 : _eventLength + 1;
            if (_eventLength > maxItemSize)
            {
                return i;
            }
        }

        return bytes.Length;
    }
}
