namespace ResponseParsing.Internal.Streams;

/// <summary>Lets the first bytes of a stream be looked at before they are read.</summary>
internal sealed class PeekStream(Stream inner) : ReadOnlyStream
{
    private readonly byte[] _head = new byte[4];
    private int _start;
    private int _end;

    /// <summary>At least <paramref name="count"/> bytes, up to four; fewer only if the stream is shorter.</summary>
    public async ValueTask<ReadOnlyMemory<byte>> PeekAsync(int count, CancellationToken cancellationToken)
    {
        if (_end < count)
        {
            _end += await inner.ReadAtLeastAsync(_head.AsMemory(_end), count - _end, throwOnEndOfStream: false, cancellationToken).ConfigureAwait(false);
        }

        return _head.AsMemory(0, _end);
    }

    public void Skip(int count) => _start += count;

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        if (_start == _end)
        {
            return inner.ReadAsync(buffer, cancellationToken);
        }

        int count = Math.Min(buffer.Length, _end - _start);
        _head.AsMemory(_start, count).CopyTo(buffer);
        _start += count;
        return ValueTask.FromResult(count);
    }
}
