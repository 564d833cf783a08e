using System.Runtime.CompilerServices;

namespace MediumTypes.Internal;

/// <summary>
/// Builds a layout's bits word: from the top, weight (30 bits), level (2), parameter count (9), traits (16).
/// </summary>
internal static class LayoutBits
{
    public const int CountShift = 16;
    public const int LevelShift = 25;
    public const int WeightShift = 32;
    public const ulong OneParameter = 1UL << CountShift;

    /// <summary>
    /// The level of <c>a/b</c>. <c>a/*+s</c> has 2; <c>a/*</c>, <c>*/*+s</c> and <c>*/b</c> have 1; <c>*/*</c> has 0.
    /// </summary>
    public const uint ExactLevel = 3;

    /// <summary>The bits of a name with no wildcard and no parameters.</summary>
    public const ulong OfExactName = FullWeight | ExactLevel << LevelShift;

    private const ulong FullWeight = (ulong)Weights.Full << WeightShift;

    /// <summary>The bits of a name with no parameters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong OfName(ReadOnlySpan<char> text, int start, int slash, int nameEnd) =>
        text[start] != '*' && text[slash + 1] != '*' ? OfExactName : OfStarredName(text, start, slash, nameEnd);

    /// <summary>The bits of a name with no slash: <c>*</c>, or a token such as a language.</summary>
    public static ulong OfToken(ReadOnlySpan<char> token) =>
        FullWeight | (token is "*" ? (ulong)(Traits.AnyType | Traits.AnySubtype) : ExactLevel << LevelShift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong WithWeight(ulong bits, uint weight) =>
        (uint)bits | (uint)Traits.Weight | (ulong)weight << WeightShift;

    private static ulong OfStarredName(ReadOnlySpan<char> text, int start, int slash, int nameEnd)
    {
        int subtypeLength = nameEnd - slash - 1;
        bool anyType = slash == start + 1 && text[start] == '*';
        bool anySubtype =
            text[slash + 1] == '*' && (subtypeLength == 1 || (subtypeLength > 2 && text[slash + 2] == '+'));
        bool hasSuffix = subtypeLength > 1;
        uint level = (anyType, anySubtype) switch
        {
            (false, false) => ExactLevel,
            (true, false) => 1,
            (false, true) => hasSuffix ? 2u : 1u,
            (true, true) => hasSuffix ? 1u : 0u,
        };
        Traits traits = (anyType ? Traits.AnyType : Traits.None) | (anySubtype ? Traits.AnySubtype : Traits.None);
        return FullWeight | level << LevelShift | (ulong)traits;
    }
}
