using System.Runtime.CompilerServices;
using MediumTypes.Internal;

namespace MediumTypes;

public readonly partial struct MediumType
{
    /// <summary>
    /// The order of <see cref="Sort"/>, for sorting other things by their media type: the preferred type is the lesser.
    /// </summary>
    public static IComparer<MediumType> PreferenceComparer => Preference.Comparer;

    /// <summary>The entries of a comma-separated header, trimmed, without the empty ones. Allocates nothing.</summary>
    public static HeaderEntries Split(string? header) => new(header.AsSpan());

    /// <inheritdoc cref="Split(string)"/>
    public static HeaderEntries Split(ReadOnlySpan<char> header) => new(header);

    /// <summary>The media types of a comma-separated header, without the unreadable ones. Allocates nothing.</summary>
    public static MediumTypeList ParseList(string? header) => new(header);

    /// <summary>A new array, highest weight first, then most specific first. Equal types keep their order.</summary>
    public static MediumType[] Sort(IEnumerable<MediumType> types)
    {
        Polyfill.ThrowIfNull(types);
        MediumType[] sorted = [.. types];
        Sorting.Sort(sorted);
        return sorted;
    }

    /// <summary>Sorts as <see cref="Sort"/> does, without allocating.</summary>
    public static void SortInPlace(Span<MediumType> types) => Sorting.Sort(types);

    /// <summary>
    /// An assignment, field by field. The JIT copies the whole struct with string moves, which are slow.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void CopyTo(ref MediumType target) => target = new MediumType(_source!, Layout);

    // A class of its own keeps MediumType free of a static constructor.
    private static class Preference
    {
        public static readonly IComparer<MediumType> Comparer =
            Comparer<MediumType>.Create((left, right) => right.Layout.Preference.CompareTo(left.Layout.Preference));
    }
}
