using System.Buffers;

namespace ResponseParsing.Internal;

internal static class PooledBuffer
{
    /// <summary>Trades a pooled buffer for one of twice the size, with the same first bytes.</summary>
    public static byte[] Grow(byte[] buffer, int filled)
    {
        byte[] larger = ArrayPool<byte>.Shared.Rent((int)Math.Min(2L * buffer.Length, Array.MaxLength));
        buffer.AsSpan(0, filled).CopyTo(larger);
        ArrayPool<byte>.Shared.Return(buffer);
        return larger;
    }
}
