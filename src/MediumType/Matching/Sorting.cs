using System.Buffers;

namespace MediumTypes.Internal;

/// <summary>The stable sort by weight, then specificity.</summary>
internal static class Sorting
{
    // Real headers are short and nearly sorted, which suits insertion.
    private const int InsertionLimit = 16;

    public static void Sort(Span<MediumType> types)
    {
        if (types.Length > InsertionLimit)
        {
            SortByKeys(types);
            return;
        }

        for (int i = 1; i < types.Length; i++)
        {
            ulong preference = types[i].Layout.Preference;
            if (types[i - 1].Layout.Preference < preference)
            {
                MediumType moving = types[i];
                int place = i;
                do
                {
                    types[place - 1].CopyTo(ref types[place]);
                }
                while (--place > 0 && types[place - 1].Layout.Preference < preference);

                moving.CopyTo(ref types[place]);
            }
        }
    }

    private static void SortByKeys(Span<MediumType> types)
    {
        Key[] keys = ArrayPool<Key>.Shared.Rent(types.Length);
        for (int i = 0; i < types.Length; i++)
        {
            keys[i] = new Key(types[i].Layout.Preference, i);
        }

        Array.Sort(keys, 0, types.Length);

        // Follows each cycle of the permutation; a key that points at its own place is done.
        for (int first = 0; first < types.Length; first++)
        {
            MediumType displaced = types[first];
            for (int place = first; keys[place].Origin != place;)
            {
                int origin = keys[place].Origin;
                types[place] = origin == first ? displaced : types[origin];
                keys[place] = new Key(0, place);
                place = origin;
            }
        }

        ArrayPool<Key>.Shared.Return(keys);
    }

    private readonly record struct Key(ulong Preference, int Origin) : IComparable<Key>
    {
        public int CompareTo(Key other) =>
            Preference != other.Preference ? other.Preference.CompareTo(Preference) : Origin - other.Origin;
    }
}
