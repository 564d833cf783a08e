using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Benchmarks.Core;

/// <summary>
/// The cost of reading the input: classify every character with 128-bit vectors and visit each delimiter once. It
/// checks no grammar and gives no result.
/// </summary>
internal static class ReadingFloor
{
    private static readonly Vector128<byte> TokenRows = Vector128.Create([.. Enumerable.Range(0, 16).Select(low =>
        (byte)Enumerable.Range(0, 8).Where(high => IsToken((char)(high << 4 | low))).Sum(high => 1 << high))]);

    public static int Visit(string[] texts)
    {
        int sum = 0;
        foreach (string text in texts)
        {
            sum += Visit(text);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int Visit(ReadOnlySpan<char> text)
    {
        int sum = 0;
        if (text.Length < 8)
        {
            foreach (char c in text)
            {
                sum += (TokenRows[c & 15] >> (c >> 4) & 1) == 0 ? c : 0;
            }

            return sum;
        }

        ref ushort chars = ref Unsafe.As<char, ushort>(ref MemoryMarshal.GetReference(text));
        for (int done = 0; done < text.Length; done += 16)
        {
            // Each half steps back as far as it must to stay inside the text.
            int lower = Math.Min(done, text.Length - 8), upper = Math.Min(done + 8, text.Length - 8);
            var bytes = Vector128.NarrowWithSaturation(
                Vector128.LoadUnsafe(ref chars, (uint)lower), Vector128.LoadUnsafe(ref chars, (uint)upper));
            Vector128<byte> members = Vector128.ShuffleNative(TokenRows, bytes & Vector128.Create((byte)15))
                & Vector128.ShuffleNative(Vector128.Create(0x8040201008040201, 0).AsByte(), bytes >>> 4);
            uint halves = Vector128.Equals(members, Vector128<byte>.Zero).ExtractMostSignificantBits();
            for (uint stops = ((halves & 0xFF) | halves >> 8 << (upper - lower)) >> (done - lower); stops != 0; stops &= stops - 1)
            {
                sum += Unsafe.Add(ref chars, done + BitOperations.TrailingZeroCount(stops));
            }
        }

        return sum;
    }

    private static bool IsToken(char c) => char.IsAsciiLetterOrDigit(c) || "!#$%&'*+-.^_`|~".Contains(c);
}
