using System.Runtime.CompilerServices;

namespace MediumTypes.Internal;

/// <summary>Knows which offers a token matches. It is a struct, so that the header's loop is compiled for each kind.</summary>
internal interface ITokenMatcher
{
    /// <summary>Raises the score of each offer that a token other than <c>*</c> matches.</summary>
    void Weigh(ReadOnlySpan<char> token, uint weight, int offset, Span<ulong> scores);
}

/// <summary>Weighs offers against a header whose entries are single tokens: languages, codings or charsets.</summary>
internal static class TokenList
{
    /// <summary>The specificity of a token that names an offer.</summary>
    public const uint Exact = OfferScore.Exact;

    private const int WeightLength = 5;

    public static void CheckOffers(string[] offers, string kind, Func<string, bool> isValid)
    {
        string? bad = offers.FirstOrDefault(
            offer => !CharSet.HttpToken.Spells(offer.AsSpan()) || offer.Contains('*') || !isValid(offer));
        if (bad is not null)
        {
            throw new ArgumentException(
                $"The offer {Quoting.Quote(bad.AsSpan())} is not {kind}. An offer has no wildcard and no weight.",
                nameof(offers));
        }
    }

    /// <summary>
    /// False past a limit. An entry in its plain form is read from its delimiters alone, and any other by the grammar.
    /// <code>plain = [ SP ] token [ ";q=0." DIGIT ]</code>
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Weigh<TMatcher>(ReadOnlySpan<char> header, TMatcher matcher, Span<ulong> scores, out bool anyReadable)
        where TMatcher : struct, ITokenMatcher
    {
        var cursor = new StopCursor(header, 0, CharSet.HttpToken);
        bool isReadable = false;
        for (int start = 0; start < header.Length;)
        {
            int nameEnd = cursor.Next(header, CharSet.HttpToken);
            char stop = StopCursor.At(header, nameEnd);
            if (nameEnd == start && stop is (' ' or ','))
            {
                start++;
                continue;
            }

            int end = nameEnd;
            uint weight = Weights.Full;
            if (stop != ',')
            {
                end = nameEnd + 1 + WeightLength;
                if (stop != ';' || nameEnd == start || StopCursor.At(header, end) != ',' || end > header.Length
                    || !TryReadWeight(header.Slice(nameEnd + 1, WeightLength), out weight))
                {
                    bool isWithinLimits = WeighByGrammar(header, start, matcher, scores, out anyReadable);
                    anyReadable |= isReadable;
                    return isWithinLimits;
                }

                // The "=", and the end of the entry.
                cursor.Next(header, CharSet.HttpToken);
                cursor.Next(header, CharSet.HttpToken);
            }

            isReadable = true;
            WeighToken(header[start..nameEnd], weight, start, matcher, scores);
            start = end + 1;
        }

        anyReadable = isReadable;
        return true;
    }

    /// <summary>As the other overload, and a header with nothing readable accepts anything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Weigh<TMatcher>(ReadOnlySpan<char> header, TMatcher matcher, Span<ulong> scores)
        where TMatcher : struct, ITokenMatcher
    {
        bool isWithinLimits = Weigh(header, matcher, scores, out bool anyReadable);
        if (!anyReadable)
        {
            scores.Fill(OfferScore.Anything);
        }

        return isWithinLimits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryReadWeight(ReadOnlySpan<char> parameter, out uint weight)
    {
        weight = Weights.Full;
        return parameter is "q=1.0" || (parameter is ['q', '=', ..] && Weights.TryReadTenths(parameter[2..], out weight));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WeighToken<TMatcher>(ReadOnlySpan<char> token, uint weight, int offset, TMatcher matcher, Span<ulong> scores)
        where TMatcher : struct, ITokenMatcher
    {
        if (token is not ['*'])
        {
            matcher.Weigh(token, weight, offset, scores);
            return;
        }

        foreach (ref ulong score in scores)
        {
            OfferScore.Raise(ref score, OfferScore.Of(0, weight, offset));
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool WeighByGrammar<TMatcher>(
        ReadOnlySpan<char> header, int start, TMatcher matcher, Span<ulong> scores, out bool anyReadable)
        where TMatcher : struct, ITokenMatcher
    {
        anyReadable = false;
        var entries = new EntryReader { Position = start };
        while (entries.Position < header.Length)
        {
            bool isToken = entries.TryReadOne(header, slashOptional: true, out Layout entry) && entry.Slash == entry.NameEnd;
            if (isToken && entry.ParameterCount == 0 && !entry.Has(Traits.BadWeight))
            {
                anyReadable = true;
                WeighToken(header[entry.Start..entry.NameEnd], entry.Weight, entry.Start, matcher, scores);
            }
        }

        return !entries.ExceededLimit;
    }
}
