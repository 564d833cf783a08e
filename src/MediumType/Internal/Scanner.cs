using System.Runtime.CompilerServices;
#if NET
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
#endif

namespace MediumTypes.Internal;

/// <summary>
/// All of the library's vector code, and its only reads without a bounds check. A tail shorter than a vector is read
/// by a load that overlaps the text before it, so no load leaves the input.
/// </summary>
internal static class Scanner
{
    /// <summary>The characters that one mask covers.</summary>
    public const int Window = 64;

    /// <summary>
    /// A mask of the window at <paramref name="offset"/>: bit i is set where <c>text[offset + i]</c> is outside the
    /// set, and where the text ends.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ulong FindStops(ReadOnlySpan<char> text, int offset, CharSet set)
    {
#if NET
        if (Vector128.IsHardwareAccelerated && text.Length >= 8 && (uint)offset <= (uint)text.Length)
        {
            ref ushort chars = ref First(text);
            var rows = Vector128.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(set.Rows));
            int count = text.Length - offset;
            if (text.Length < 16)
            {
                ulong halves = Classify(Load(ref chars, 0), Load(ref chars, text.Length - 8), rows);
                return ((halves & 0xFF) | ((halves >> 8 | 0x100) << (text.Length - 8))) >> offset;
            }

            if (count >= Window)
            {
                return Block(ref chars, offset, rows) | Block(ref chars, offset + 16, rows) << 16
                    | Block(ref chars, offset + 32, rows) << 32 | Block(ref chars, offset + 48, rows) << 48;
            }

            ulong lastBlockAndEnd = Block(ref chars, text.Length - 16, rows) | 1 << 16;
            if (count <= 16)
            {
                return lastBlockAndEnd >> (16 - count);
            }

            ulong stops = lastBlockAndEnd << (count - 16) | Block(ref chars, offset, rows);
            if (count > 32)
            {
                stops |= Block(ref chars, offset + 16, rows) << 16;
                if (count > 48)
                {
                    stops |= Block(ref chars, offset + 32, rows) << 32;
                }
            }

            return stops;
        }
#endif
        return FindStopsScalar(text, offset, set);
    }

    /// <summary><see cref="FindStops"/>, a character at a time.</summary>
    public static ulong FindStopsScalar(ReadOnlySpan<char> text, int offset, CharSet set)
    {
        ReadOnlySpan<char> window = text.Slice(offset, Math.Min(Window, text.Length - offset));

        // The end's bit; a full window shifts it out.
        ulong stops = 1;
        for (int i = window.Length - 1; i >= 0; i--)
        {
            stops = stops * 2 + set.Outside(window[i]);
        }

        return stops;
    }

    /// <summary>Whether two texts are equal but for the case of ASCII letters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool SameName(ReadOnlySpan<char> left, ReadOnlySpan<char> right)
    {
        if (left.Length != right.Length)
        {
            return false;
        }
#if NET
        if (Vector128.IsHardwareAccelerated && left.Length >= 8)
        {
            ref ushort a = ref First(left);
            ref ushort b = ref First(right);
            int last = left.Length - 8;
            Vector128<ushort> differences = Differences(Load(ref a, last), Load(ref b, last));
            for (int i = 0; i < last; i += 8)
            {
                differences |= Differences(Load(ref a, i), Load(ref b, i));
            }

            return differences == Vector128<ushort>.Zero;
        }
#endif
        return Letters.Same(left, right);
    }

#if NET
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref ushort First(ReadOnlySpan<char> text) => ref Unsafe.As<char, ushort>(ref MemoryMarshal.GetReference(text));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> Load(ref ushort chars, int index) => Vector128.LoadUnsafe(ref chars, (uint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Block(ref ushort chars, int index, Vector128<byte> rows) =>
        Classify(Load(ref chars, index), Vector128.LoadUnsafe(ref chars, (nuint)(uint)index + 8), rows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Classify(Vector128<ushort> lower, Vector128<ushort> upper, Vector128<byte> rows)
    {
        // Saturation turns every character above U+00FF into 0xFF, whose high nibble selects no bit.
        Vector128<byte> bytes = Vector128.NarrowWithSaturation(lower, upper);
        Vector128<byte> row = Vector128.ShuffleNative(rows, bytes & Vector128.Create((byte)0xF));
        Vector128<byte> bit = Vector128.ShuffleNative(Vector128.Create((byte)1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0), bytes >>> 4);
        return Vector128.Equals(row & bit, Vector128<byte>.Zero).ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> Differences(Vector128<ushort> a, Vector128<ushort> b)
    {
        var caseBit = Vector128.Create((ushort)0x20);
        var isLetter = Vector128.LessThan((a | caseBit) - Vector128.Create((ushort)'a'), Vector128.Create((ushort)26));
        return Vector128.AndNot(a ^ b, isLetter & caseBit);
    }
#endif
}
