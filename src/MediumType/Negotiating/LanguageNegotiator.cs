using MediumTypes.Internal;

namespace MediumTypes;

/// <summary>
/// Chooses a language by Accept-Language (RFC 4647). The range <c>en</c> covers the offer <c>en-GB</c>, and the range
/// <c>en-GB</c> falls back to the offer <c>en</c>. Between equal weights, the header's order decides.
/// </summary>
public sealed class LanguageNegotiator : HeaderNegotiator
{
    private const uint CoveredLevel = 2;
    private const uint FallbackLevel = 1;
    private static readonly TokenList.Matcher Matcher = Match;

    /// <summary>Prepares the language tags that a server can send, its favourite first.</summary>
    /// <exception cref="ArgumentException">There is no offer, or one is not a language tag.</exception>
    public LanguageNegotiator(params string[] offers)
        : base("Accept-Language", offers, TieBreak.PlaceThenSpecificity) =>
        TokenList.CheckOffers(OfferArray, "a language tag such as 'en-GB'", offer => offer.Split('-').All(IsSubtag));

    private protected override bool Weigh(ReadOnlySpan<char> header, Span<ulong> scores, bool winnerOnly) => TokenList.Weigh(header, OfferArray, Matcher, scores);

    // Basic filtering (3.3.1), then lookup (3.4). A refusal does not fall back: "en-GB;q=0" says nothing of "en".
    private static uint Match(ReadOnlySpan<char> range, uint weight, ReadOnlySpan<char> offer) =>
        Scanner.SameName(range, offer) ? TokenList.Exact
        : Extends(offer, range) ? OfferScore.Specificity(CoveredLevel, range.Length)
        : weight != 0 && Extends(range, offer) ? OfferScore.Specificity(FallbackLevel, offer.Length)
        : 0;

    private static bool Extends(ReadOnlySpan<char> tag, ReadOnlySpan<char> prefix) =>
        tag.Length > prefix.Length && tag[prefix.Length] == '-' && Scanner.SameName(tag[..prefix.Length], prefix);

    private static bool IsSubtag(string subtag) => subtag.Length is >= 1 and <= 8 && subtag.All(char.IsLetterOrDigit);
}
