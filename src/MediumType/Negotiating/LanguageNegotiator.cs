using System.Runtime.CompilerServices;
using MediumTypes.Internal;

namespace MediumTypes;

/// <summary>
/// Chooses a language by Accept-Language (RFC 4647). The range <c>en</c> covers the offer <c>en-GB</c>, and the range
/// <c>en-GB</c> falls back to the offer <c>en</c>. Between equal weights, the header's order decides. A Chinese
/// region reaches its script, and a language its other code, such as <c>no</c> for <c>nb</c>.
/// </summary>
public sealed class LanguageNegotiator : HeaderNegotiator
{
    private readonly Matcher _matcher;

    /// <summary>Prepares the language tags that a server can send, its favourite first.</summary>
    /// <exception cref="ArgumentException">There is no offer, or one is not a language tag.</exception>
    public LanguageNegotiator(params string[] offers)
        : base("Accept-Language", offers, TieBreak.PlaceThenSpecificity)
    {
        TokenList.CheckOffers(OfferArray, "a language tag such as 'en-GB'", offer => offer.Split('-').All(IsSubtag));
        _matcher = new Matcher([.. OfferArray.Select(offer => new LanguageTag(offer))]);
    }

    private protected override bool Weigh(ReadOnlySpan<char> header, Span<ulong> scores) =>
        TokenList.Weigh(header, _matcher, scores);

    private static bool IsSubtag(string subtag) => subtag.Length is >= 1 and <= 8 && subtag.All(char.IsLetterOrDigit);

    private readonly struct Matcher(LanguageTag[] tags) : ITokenMatcher
    {
        private readonly InitialsIndex<(LanguageTag Tag, int Offer)> _tags =
            new(tags.SelectMany((tag, index) => tag.Spellings.Select(spelling => (spelling, (tag, index)))));

        public ulong Initials => _tags.Initials;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Weigh(ReadOnlySpan<char> token, uint weight, int offset, Span<ulong> scores)
        {
            foreach ((LanguageTag tag, int offer) in _tags.For(token))
            {
                uint specificity = tag.Match(token, refuses: weight == 0);
                if (specificity > 0)
                {
                    OfferScore.Raise(ref scores[offer], OfferScore.Of(specificity, weight, offset));
                }
            }
        }
    }
}
