using System.Runtime.CompilerServices;

namespace MediumTypes.Internal;

/// <summary>Matches a token that is one of an offer's names, in any letter case.</summary>
internal readonly struct NameMatcher(string[] offers, Func<string, string[]> namesOf) : ITokenMatcher
{
    private readonly InitialsIndex<(string Name, int Offer)> _names = new(offers.SelectMany(
        (offer, index) => namesOf(AsciiCase.Lower(offer.AsSpan())).Select(name => (name, (name, index)))));

    public ulong Initials => _names.Initials;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Weigh(ReadOnlySpan<char> token, uint weight, int offset, Span<ulong> scores)
    {
        foreach ((string name, int offer) in _names.For(token))
        {
            if (AsciiCase.Same(token, name.AsSpan()))
            {
                OfferScore.Raise(ref scores[offer], OfferScore.Of(TokenList.Exact, weight, offset));
            }
        }
    }
}
