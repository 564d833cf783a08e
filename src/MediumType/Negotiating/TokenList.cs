using System.Runtime.CompilerServices;

namespace MediumTypes.Internal;

/// <summary>
/// Knows which offers a token matches. It is a struct, so that the header's loop is compiled for each kind.
/// </summary>
internal interface ITokenMatcher
{
    /// <summary>The <see cref="TokenList.InitialsOf"/> of every token that can match.</summary>
    ulong Initials { get; }

    /// <summary>Raises the score of each offer that a token other than <c>*</c> matches.</summary>
    void Weigh(ReadOnlySpan<char> token, uint weight, int offset, Span<ulong> scores);
}

/// <summary>Weighs offers against a header whose entries are single tokens: languages, codings or charsets.</summary>
internal static class TokenList
{
    /// <summary>The specificity of a token that names an offer.</summary>
    public const uint Exact = OfferScore.Exact;

    // The length of ";q=0.5".
    private const int WeightLength = 6;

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

    /// <summary>A number below 64 for a token's first two letters, which rules most tokens out at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int InitialsOf(ReadOnlySpan<char> token)
    {
        // A language of one letter must have the same number as its subtags.
        int second = token.Length > 1 ? token[1] | 0x20 : '-';
        return ((token[0] | 0x20) * 11 + (second == ('_' | 0x20) ? '-' : second)) & 63;
    }

    /// <summary>
    /// False past a limit. An entry in its plain form is read from its delimiters alone, and any other by the grammar.
    /// <code>plain = [ SP ] token [ ";q=0." DIGIT ]</code>
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Weigh<TMatcher>(
        ReadOnlySpan<char> header, in TMatcher matcher, Span<ulong> scores, out bool anyReadable)
        where TMatcher : struct, ITokenMatcher
    {
        int read = WeighPlain(header, matcher, scores);
        anyReadable = read > 0;
        return read >= header.Length || WeighByGrammar(header, read, matcher, scores, ref anyReadable);
    }

    /// <summary>As the other overload, and a header with nothing readable accepts anything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Weigh<TMatcher>(ReadOnlySpan<char> header, in TMatcher matcher, Span<ulong> scores)
        where TMatcher : struct, ITokenMatcher
    {
        bool isWithinLimits = Weigh(header, matcher, scores, out bool anyReadable);
        if (!anyReadable)
        {
            scores.Fill(OfferScore.Anything);
        }

        return isWithinLimits;
    }

    /// <summary>Weighs entries while they are plain, and gives the position of the first that is not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int WeighPlain<TMatcher>(ReadOnlySpan<char> header, in TMatcher matcher, Span<ulong> scores)
        where TMatcher : struct, ITokenMatcher =>
        header.Length < Scanner.Window ? WeighShort(header, matcher, scores) : WeighLong(header, matcher, scores);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int WeighShort<TMatcher>(ReadOnlySpan<char> header, TMatcher matcher, Span<ulong> scores)
        where TMatcher : struct, ITokenMatcher
    {
        bool isFound = Scanner.TryFindStops(header, 0, CharSet.HttpToken, out ulong stops);
        var cursor = new OneWindowCursor(isFound ? stops : Scanner.FindStopsScalar(header, 0, CharSet.HttpToken));
        return WeighFrom(header, cursor, matcher, scores);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int WeighLong<TMatcher>(ReadOnlySpan<char> header, TMatcher matcher, Span<ulong> scores)
        where TMatcher : struct, ITokenMatcher
    {
        var cursor = new StopCursor(header, 0, CharSet.HttpToken);
        return WeighFrom(header, cursor, matcher, scores);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WeighFrom<TCursor, TMatcher>(
        ReadOnlySpan<char> header, TCursor cursor, TMatcher matcher, Span<ulong> scores)
        where TCursor : struct, IStopCursor
        where TMatcher : struct, ITokenMatcher
    {
        int start = 0;
        while ((uint)start < (uint)header.Length)
        {
            int nameEnd = cursor.Next(header, CharSet.HttpToken);
            if (nameEnd == start)
            {
                // Only the space after a comma may come before a name.
                if (start == 0 || header[start] != ' ')
                {
                    break;
                }

                start++;
                continue;
            }

            int end = nameEnd;
            uint weight = Weights.Full;
            if ((uint)nameEnd < (uint)header.Length && header[nameEnd] != ',')
            {
                end += WeightLength;
                if (end > header.Length || StopCursor.At(header, end) != ','
                    || !TryReadWeight(header.Slice(nameEnd, WeightLength), out weight))
                {
                    break;
                }

                // The "=", and the end of the entry.
                cursor.Next(header, CharSet.HttpToken);
                cursor.Next(header, CharSet.HttpToken);
            }

            WeighToken(header[start..nameEnd], weight, start, matcher, scores);
            start = end + 1;
        }

        return start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryReadWeight(ReadOnlySpan<char> parameter, out uint weight)
    {
        ulong start = AsciiCase.Four(parameter, 0);
        uint tenths = (uint)(parameter[5] - '0');
        if (start == AsciiCase.Four(";q=0".AsSpan(), 0))
        {
            weight = tenths * (Weights.Full / 10);
            return parameter[4] == '.' && tenths <= 9;
        }

        weight = Weights.Full;
        return parameter is ";q=1.0";
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WeighToken<TMatcher>(
        ReadOnlySpan<char> token, uint weight, int offset, TMatcher matcher, Span<ulong> scores)
        where TMatcher : struct, ITokenMatcher
    {
        if (token is ['*'])
        {
            foreach (ref ulong score in scores)
            {
                OfferScore.Raise(ref score, OfferScore.Of(0, weight, offset));
            }
        }
        else if ((matcher.Initials >> InitialsOf(token) & 1) != 0)
        {
            matcher.Weigh(token, weight, offset, scores);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool WeighByGrammar<TMatcher>(
        ReadOnlySpan<char> header, int start, TMatcher matcher, Span<ulong> scores, ref bool anyReadable)
        where TMatcher : struct, ITokenMatcher
    {
        var entries = new EntryReader { Position = start };
        while (entries.Position < header.Length)
        {
            bool isToken =
                entries.TryReadOne(header, slashOptional: true, out Layout entry) && entry.Slash == entry.NameEnd;
            if (isToken && entry.ParameterCount == 0 && !entry.Has(Traits.BadWeight))
            {
                anyReadable = true;
                WeighToken(header[entry.Start..entry.NameEnd], entry.Weight, entry.Start, matcher, scores);
            }
        }

        return !entries.ExceededLimit;
    }
}
