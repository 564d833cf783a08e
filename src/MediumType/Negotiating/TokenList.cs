namespace MediumTypes.Internal;

/// <summary>Weighs offers against a header whose entries are single tokens: languages, codings or charsets.</summary>
internal static class TokenList
{
    /// <summary>The specificity of a token that names an offer.</summary>
    public static readonly uint Exact = OfferScore.Specificity(LayoutBits.ExactLevel);

    /// <summary>The specificity with which a token other than <c>*</c> matches an offer, or 0 if it does not.</summary>
    public delegate uint Matcher(ReadOnlySpan<char> token, uint weight, ReadOnlySpan<char> offer);

    public static void CheckOffers(string[] offers, string kind, Func<string, bool> isValid)
    {
        if (offers.FirstOrDefault(offer => !CharSet.HttpToken.Spells(offer.AsSpan()) || offer.Contains('*') || !isValid(offer)) is { } bad)
        {
            throw new ArgumentException($"The offer {Quoting.Quote(bad.AsSpan())} is not {kind}. An offer has no wildcard and no weight.", nameof(offers));
        }
    }

    /// <summary>False past a limit.</summary>
    public static bool Weigh(ReadOnlySpan<char> header, string[] offers, Matcher match, Span<ulong> scores, out bool anyReadable)
    {
        anyReadable = false;
        var entries = default(EntryReader);
        while (entries.Position < header.Length)
        {
            if (!entries.TryReadWeighted(header, out Layout entry) || entry.Slash != entry.NameEnd || entry.ParameterCount > 0)
            {
                continue;
            }

            anyReadable = true;
            bool isStar = entry.Has(Traits.AnyType);
            for (int i = 0; i < offers.Length; i++)
            {
                uint specificity = isStar ? 0 : match(header[entry.Start..entry.NameEnd], entry.Weight, offers[i].AsSpan());
                if (isStar || specificity != 0)
                {
                    OfferScore.Raise(ref scores[i], OfferScore.Of(specificity, entry.Weight, entry.Start));
                }
            }
        }

        return !entries.ExceededLimit;
    }

    /// <summary>As the other overload, and a header with nothing readable accepts anything.</summary>
    public static bool Weigh(ReadOnlySpan<char> header, string[] offers, Matcher match, Span<ulong> scores)
    {
        bool withinLimits = Weigh(header, offers, match, scores, out bool anyReadable);
        if (!anyReadable)
        {
            scores.Fill(OfferScore.Anything);
        }

        return withinLimits;
    }
}
