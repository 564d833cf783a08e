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

    private protected override bool Weigh(ReadOnlySpan<char> header, Span<ulong> scores, bool winnerOnly) =>
        TokenList.Weigh(header, _matcher, scores);

    private static bool IsSubtag(string subtag) => subtag.Length is >= 1 and <= 8 && subtag.All(char.IsLetterOrDigit);

    private readonly struct Matcher(LanguageTag[] tags) : ITokenMatcher
    {
        private readonly ulong _initials = tags.Aggregate(0UL, (all, tag) => all | tag.Initials);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Weigh(ReadOnlySpan<char> token, uint weight, int offset, Span<ulong> scores)
        {
            ulong initials = LanguageTag.InitialsOf(token);
            if ((_initials & initials) == 0)
            {
                return;
            }

            for (int i = 0; i < tags.Length; i++)
            {
                if ((tags[i].Initials & initials) != 0 && tags[i].Match(token, refuses: weight == 0) is > 0 and uint specificity)
                {
                    OfferScore.Raise(ref scores[i], OfferScore.Of(specificity, weight, offset));
                }
            }
        }
    }
}
