using System.Runtime.CompilerServices;

namespace MediumTypes.Internal;

/// <summary>
/// Values by the <see cref="TokenList.InitialsOf"/> of their names, so that a token meets only the few it may match.
/// </summary>
internal readonly struct InitialsIndex<T>
    where T : struct
{
    private readonly T[][] _values;

    public InitialsIndex(IEnumerable<(string Name, T Value)> named)
    {
        ILookup<int, T> byInitials =
            named.ToLookup(pair => TokenList.InitialsOf(pair.Name.AsSpan()), pair => pair.Value);
        _values = [.. Enumerable.Range(0, 64).Select(initials => byInitials[initials].ToArray())];
        Initials = byInitials.Aggregate(0UL, (all, group) => all | 1UL << group.Key);
    }

    /// <summary>Bit n is set if there are values for the initials n.</summary>
    public ulong Initials { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T[] For(ReadOnlySpan<char> token) => _values[TokenList.InitialsOf(token)];
}
