using System.Buffers;

namespace MediumTypes.Internal;

/// <summary>A parameter's value, read through its backslash escapes without a copy.</summary>
internal readonly ref struct ParameterValue(ReadOnlySpan<char> raw, bool escaped)
{
    /// <summary>The value as written, without its quotes.</summary>
    public ReadOnlySpan<char> Raw { get; } = raw;

    public bool TryNext(ref int index, out char c)
    {
        if (index >= Raw.Length)
        {
            c = default;
            return false;
        }

        c = Raw[index++];

        // The lenient parser keeps a backslash that ends an unclosed value.
        if (escaped && c == '\\' && index < Raw.Length)
        {
            c = Raw[index++];
        }

        return true;
    }

    public bool SameAs(ParameterValue other, bool ignoreCase)
    {
        int i = 0, j = 0;
        while (TryNext(ref i, out char left))
        {
            if (!other.TryNext(ref j, out char right)
                || (left != right && !(ignoreCase && AsciiCase.Lower(left) == AsciiCase.Lower(right))))
            {
                return false;
            }
        }

        return j == other.Raw.Length;
    }

    public ulong Hash(ulong hash, bool ignoreCase)
    {
        if (!escaped)
        {
            return Hashing.Mix(hash, Raw, ignoreCase);
        }

        char[] chars = ArrayPool<char>.Shared.Rent(Raw.Length);
        hash = Hashing.Mix(hash, chars.AsSpan(0, Unescape(chars)), ignoreCase);
        ArrayPool<char>.Shared.Return(chars);
        return hash;
    }

    public override string ToString()
    {
        if (!escaped)
        {
            return CommonNames.AsWritten(Raw);
        }

        char[] chars = new char[Raw.Length];
        return new string(chars, 0, Unescape(chars));
    }

    private int Unescape(char[] chars)
    {
        int length = 0;
        for (int i = 0; TryNext(ref i, out char c);)
        {
            chars[length++] = c;
        }

        return length;
    }
}
