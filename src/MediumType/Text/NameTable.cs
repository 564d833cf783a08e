using System.Runtime.CompilerServices;

namespace MediumTypes.Internal;

/// <summary>
/// A fixed map from names, in any letter case, to values. Most misses end at a test of the length, and the hash reads
/// eight characters at most. Senders choose only what is looked up, never what is stored, so it needs no seed.
/// </summary>
internal sealed class NameTable<T>
    where T : class
{
    private readonly Entry?[] _buckets;

    // A name that is alone in its length needs no hash.
    private readonly Entry?[] _onlyOfLength = new Entry?[64];

    public NameTable(IReadOnlyCollection<KeyValuePair<string, T>> entries)
    {
        int size = 16;
        while (size < 4 * entries.Count)
        {
            size *= 2;
        }

        _buckets = new Entry?[size];
        foreach (KeyValuePair<string, T> entry in entries)
        {
            ref Entry? bucket = ref _buckets[Hash(entry.Key.AsSpan()) & (size - 1)];
            bucket = new Entry(entry.Key, entry.Value, bucket);
            bool isFirst = (Lengths >> entry.Key.Length & 1) == 0;
            _onlyOfLength[entry.Key.Length & 63] = isFirst ? bucket with { Next = null } : null;
            Lengths |= 1UL << entry.Key.Length;
        }
    }

    /// <summary>Bit n is set if some name's length is n, modulo 64.</summary>
    public ulong Lengths { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T? Find(ReadOnlySpan<char> name) => (Lengths >> name.Length & 1) != 0 ? Probe(name) : null;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private T? Probe(ReadOnlySpan<char> name)
    {
        Entry?[] buckets = _buckets;
        Entry? first = _onlyOfLength[name.Length & 63] ?? buckets[Hash(name) & (buckets.Length - 1)];
        for (Entry? entry = first; entry is not null; entry = entry.Next)
        {
            if (Scanner.SameName(name, entry.Name.AsSpan()))
            {
                return entry.Value;
            }
        }

        return null;
    }

    // Related names differ near their ends: "v1+json", "v2+json".
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Hash(ReadOnlySpan<char> name)
    {
        ulong tail = 0;
        if (name.Length >= 8)
        {
            ReadOnlySpan<char> end = name.Slice(name.Length - 8, 8);
            tail = (AsciiCase.Four(end, 0) | AsciiCase.CaseBits) * 131 + (AsciiCase.Four(end, 4) | AsciiCase.CaseBits);
        }
        else if (!name.IsEmpty)
        {
            tail = (ulong)((name[0] | 0x20) << 16 | name[^1] | 0x20) << 8;
        }

        return (int)((tail + (uint)name.Length) * 0x9E3779B97F4A7C15 >> 52);
    }

    private sealed record Entry(string Name, T Value, Entry? Next);
}
