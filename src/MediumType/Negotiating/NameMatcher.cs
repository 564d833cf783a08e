using System.Runtime.CompilerServices;

namespace MediumTypes.Internal;

/// <summary>Matches a token that is one of an offer's names, in any letter case.</summary>
internal readonly struct NameMatcher(string[] offers, Func<string, string[]> namesOf) : ITokenMatcher
{
    private readonly NameTable<int[]> _offersByName = new([.. offers
        .SelectMany((offer, index) => namesOf(AsciiCase.Lower(offer.AsSpan())).Select(name => (name, index)))
        .GroupBy(pair => pair.name, pair => pair.index)
        .Select(group => new KeyValuePair<string, int[]>(group.Key, [.. group]))]);

    public int[] OffersNamed(string name) => _offersByName.Find(name.AsSpan()) ?? [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Weigh(ReadOnlySpan<char> token, uint weight, int offset, Span<ulong> scores)
    {
        if (_offersByName.Find(token) is { } named)
        {
            foreach (int offer in named)
            {
                OfferScore.Raise(ref scores[offer], OfferScore.Of(TokenList.Exact, weight, offset));
            }
        }
    }
}
