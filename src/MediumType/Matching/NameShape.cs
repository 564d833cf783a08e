using System.Runtime.CompilerServices;

namespace MediumTypes.Internal;

/// <summary>
/// A range's name as the text that a match must start and end with: <c>text/*</c> is "text/" and "",
/// <c>*/*+json</c> is "" and "+json", and a name without wildcards is all head.
/// </summary>
internal static class NameShape
{
    public static ReadOnlySpan<char> Head(scoped in MediumTypeSpan range) =>
        range.Layout.Has(Traits.AnyType) ? default : range.Layout.Has(Traits.AnySubtype) ? range.Name[..(range.Type.Length + 1)] : range.Name;

    public static ReadOnlySpan<char> Tail(scoped in MediumTypeSpan range) =>
        range.Layout.Has(Traits.AnySubtype) ? range.Name[(range.Type.Length + 2)..] : range.Layout.Has(Traits.AnyType) ? range.Name[1..] : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Fits(ReadOnlySpan<char> name, ReadOnlySpan<char> head, ReadOnlySpan<char> tail, bool hasWildcard) =>
        hasWildcard
            ? name.Length > head.Length && name.Length > tail.Length
                && (tail.IsEmpty || AsciiCase.Same(name[(name.Length - tail.Length)..], tail)) && (head.IsEmpty || Scanner.SameName(name[..head.Length], head))
            : Scanner.SameName(name, head);

    /// <summary>Every range name that matches a type's name.</summary>
    public static IEnumerable<string> RangesMatching(string name)
    {
        int slash = name.IndexOf('/');
        List<string> subtypes = [name[(slash + 1)..], "*"];
        for (int plus = name.IndexOf('+', slash); plus >= 0 && plus < name.Length - 1; plus = name.IndexOf('+', plus + 1))
        {
            subtypes.Add("*" + name[plus..]);
        }

        return subtypes.SelectMany(subtype => new[] { name[..(slash + 1)] + subtype, "*/" + subtype });
    }
}
