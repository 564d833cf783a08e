using MediumTypes.Internal;

namespace MediumTypes;

/// <summary>
/// Chooses a content coding by Accept-Encoding (RFC 9110 12.5.3). Offer <c>identity</c> for an uncompressed body: it
/// is acceptable unless refused, alone if the header is empty, and preferred if the header is absent. Between equal
/// weights the offers' order decides, since browsers list the oldest coding first.
/// </summary>
public sealed class EncodingNegotiator : HeaderNegotiator
{
    private static readonly TokenList.Matcher Matcher = (coding, _, offer) => Scanner.SameName(Unaliased(coding), Unaliased(offer)) ? TokenList.Exact : 0;

    /// <summary>Prepares the codings that a server can send, its favourite first.</summary>
    /// <exception cref="ArgumentException">There is no offer, or one is not a token.</exception>
    public EncodingNegotiator(params string[] offers)
        : base("Accept-Encoding", offers, TieBreak.Specificity, absentHeader: "*, identity") =>
        TokenList.CheckOffers(OfferArray, "a content coding such as 'gzip'", _ => true);

    private protected override bool Weigh(ReadOnlySpan<char> header, Span<ulong> scores, bool winnerOnly)
    {
        bool withinLimits = TokenList.Weigh(header, OfferArray, Matcher, scores, out bool anyReadable);
        for (int i = 0; i < scores.Length; i++)
        {
            if (scores[i] == 0 && Scanner.SameName(OfferArray[i].AsSpan(), "identity".AsSpan()))
            {
                scores[i] = OfferScore.Of(0, anyReadable ? Weights.Least : Weights.Full, OfferScore.Implied);
            }
        }

        return withinLimits;
    }

    // RFC 9110 8.4.1.1 and 8.4.1.3.
    private static ReadOnlySpan<char> Unaliased(ReadOnlySpan<char> coding) =>
        AsciiCase.Same(coding, "x-gzip".AsSpan()) || AsciiCase.Same(coding, "x-compress".AsSpan()) ? coding[2..] : coding;
}
