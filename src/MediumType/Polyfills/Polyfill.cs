using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text;

namespace MediumTypes.Internal;

/// <summary>The few runtime calls that netstandard2.0 lacks.</summary>
internal static class Polyfill
{
#if NET
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int LowestBit(ulong mask) => System.Numerics.BitOperations.TrailingZeroCount(mask);

    public static void ThrowIfNull(
        [NotNull] object? value, [CallerArgumentExpression(nameof(value))] string? name = null) =>
        ArgumentNullException.ThrowIfNull(value, name);

    public static int DecodeUtf8(ReadOnlySpan<byte> bytes, Span<char> chars) => Encoding.UTF8.GetChars(bytes, chars);

    public static string Concat(string first, string second, ReadOnlySpan<char> third) =>
        string.Concat(first, second, third);

    public static Encoding? FindCodePage(string name) => CodePagesEncodingProvider.Instance.GetEncoding(
        name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
#else
    private const ulong DeBruijn = 0x03F79D71B4CB0A89;
    private static readonly byte[] BitByProduct = MapProducts();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int LowestBit(ulong mask) => mask == 0 ? 64 : BitByProduct[((mask & (0 - mask)) * DeBruijn) >> 58];

    public static void ThrowIfNull(
        [NotNull] object? value, [CallerArgumentExpression(nameof(value))] string? name = null)
    {
        if (value is null)
        {
            throw new ArgumentNullException(name);
        }
    }

    public static int DecodeUtf8(ReadOnlySpan<byte> bytes, Span<char> chars)
    {
        var bytePool = System.Buffers.ArrayPool<byte>.Shared;
        var charPool = System.Buffers.ArrayPool<char>.Shared;
        byte[] source = bytePool.Rent(bytes.Length);
        char[] target = charPool.Rent(bytes.Length);
        bytes.CopyTo(source);
        int count = Encoding.UTF8.GetChars(source, 0, bytes.Length, target, 0);
        target.AsSpan(0, count).CopyTo(chars);
        bytePool.Return(source);
        charPool.Return(target);
        return count;
    }

    public static string Concat(string first, string second, ReadOnlySpan<char> third) =>
        first + second + third.ToString();

    // .NET Framework has the code pages built in.
    public static Encoding? FindCodePage(string name) => null;

    private static byte[] MapProducts()
    {
        byte[] bits = new byte[64];
        for (byte bit = 0; bit < 64; bit++)
        {
            bits[(DeBruijn << bit) >> 58] = bit;
        }

        return bits;
    }
#endif
}
