namespace TestSupport;

/// <summary>Bytes that can be read once, in pieces of a chosen size, as a socket's can.</summary>
internal sealed class Pieces(byte[] bytes, int piece) : MemoryStream(bytes)
{
    public override bool CanSeek => false;

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        base.ReadAsync(buffer[..Math.Min(piece, buffer.Length)], cancellationToken);
}
