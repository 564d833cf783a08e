using System.Runtime.CompilerServices;

namespace MediumTypes.Internal;

/// <summary>
/// Reads the form that nearly all real media types have, by visiting only their delimiters. It declines anything
/// else, valid or not, and <see cref="Grammar"/> decides.
/// <code>
/// plain = token "/" token *( ";" [ SP ] token "=" ( token / DQUOTE *( printable ASCII but "\" ) DQUOTE ) )
/// </code>
/// Its parameters have distinct names, and its weight is in tenths.
/// </summary>
internal static class PlainForm
{
    private const int Utf8TailLength = 13;

    /// <summary>Reads a text that is one plain type and nothing more.</summary>
    /// <remarks>
    /// Most Content-Types are a name, alone or with "charset=utf-8". Those are read here, in a method with no loop and
    /// no call to save registers for.
    /// </remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool TryReadWhole(ReadOnlySpan<char> text, out Layout layout)
    {
        if (!Scanner.TryFindStops(text, 0, CharSet.HttpToken, out ulong stops))
        {
            return TryReadFromStart(text, out layout);
        }

        int slash = Polyfill.LowestBit(stops);
        int nameEnd = Polyfill.LowestBit(stops & (stops - 1));
        int length = text.Length;
        if (nameEnd < Scanner.Window && (uint)slash < (uint)length && (uint)(slash + 1) < (uint)length
            && text[slash] == '/' && slash != 0 && nameEnd != slash + 1 && text[0] != '*' && text[slash + 1] != '*')
        {
            if (nameEnd == length)
            {
                layout = new Layout(0, slash, length, length, LayoutBits.OfExactName, 0);
                return true;
            }

            // These offsets come from the length, so the processor need not wait for the mask to check them.
            if (length is > Utf8TailLength + 2 and <= MediumType.MaxLength && IsUtf8Tail(text.Slice(length - Utf8TailLength, Utf8TailLength)))
            {
                int semicolon = length - Utf8TailLength - 1;
                semicolon -= text[semicolon] == ' ' ? 1 : 0;
                if (nameEnd == semicolon && text[semicolon] == ';')
                {
                    layout = new Layout(0, slash, semicolon, length, LayoutBits.OfExactName + LayoutBits.OneParameter, Layout.CharsetAt(length - 5, length));
                    return true;
                }
            }
        }

        return TryReadFrom(text, stops, out layout);
    }

    /// <summary>Reads a type up to a comma or the end of the text, and gives that index; -1 declines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Read<TCursor>(ReadOnlySpan<char> text, int start, ref TCursor cursor, out Layout layout)
        where TCursor : struct, IStopCursor
    {
        int slash = cursor.Next(text, CharSet.HttpToken);
        if (StopCursor.At(text, slash) != '/' || slash == start)
        {
            goto Decline;
        }

        int nameEnd = cursor.Next(text, CharSet.HttpToken);
        if (nameEnd == slash + 1)
        {
            goto Decline;
        }

        ulong bits = LayoutBits.OfName(text, start, slash, nameEnd);
        uint charset = 0;

        // One bit for each parameter, by its name's first letter and length. Two on one bit may share a name, so
        // the type is declined; that also keeps a plain type far below the parameter limit.
        ulong namesSeen = 0;
        int stop = nameEnd;
        char c = StopCursor.At(text, stop);
        while (c == ';')
        {
            int nameStart = stop + 1;
            int equals = cursor.Next(text, CharSet.HttpToken);
            if (equals == nameStart)
            {
                if (StopCursor.At(text, equals) != ' ')
                {
                    goto Decline;
                }

                nameStart++;
                equals = cursor.Next(text, CharSet.HttpToken);
            }

            if (StopCursor.At(text, equals) != '=' || equals == nameStart)
            {
                goto Decline;
            }

            int valueStart = equals + 1;
            int valueEnd = stop = cursor.Next(text, CharSet.HttpToken);
            if (valueEnd == valueStart)
            {
                if (StopCursor.At(text, valueStart++) != '"')
                {
                    goto Decline;
                }

                do
                {
                    valueEnd = cursor.Next(text, CharSet.HttpToken);
                    if ((uint)valueEnd >= (uint)text.Length || (c = text[valueEnd]) is < ' ' or > '~' or '\\')
                    {
                        goto Decline;
                    }
                }
                while (c != '"');

                stop = cursor.Next(text, CharSet.HttpToken);
                if (stop != valueEnd + 1)
                {
                    goto Decline;
                }
            }

            ReadOnlySpan<char> name = text[nameStart..equals];
            ulong nameBit = 1UL << ((name[0] | 0x20) + name.Length * 8);
            if ((namesSeen & nameBit) != 0)
            {
                goto Decline;
            }

            namesSeen |= nameBit;
            if (AsciiCase.IsWeight(name))
            {
                if (!Weights.TryReadTenths(text[valueStart..valueEnd], out uint weight))
                {
                    goto Decline;
                }

                bits = LayoutBits.WithWeight(bits, weight);
            }
            else
            {
                bits += LayoutBits.OneParameter;
                if (AsciiCase.IsCharset(name))
                {
                    charset = Layout.CharsetAt(valueStart, valueEnd);
                }
            }

            c = StopCursor.At(text, stop);
        }

        if (c == ',')
        {
            layout = new Layout(start, slash, nameEnd, stop, bits, charset);
            return stop;
        }

    Decline:
        layout = default;
        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsUtf8Tail(ReadOnlySpan<char> tail) => AsciiCase.IsUtf8(tail[8..]) && tail[7] == '=' && AsciiCase.IsCharset(tail[..7]);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool TryReadFromStart(ReadOnlySpan<char> text, out Layout layout) => TryReadFrom(text, Scanner.FindStops(text, 0, CharSet.HttpToken), out layout);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool TryReadFrom(ReadOnlySpan<char> text, ulong firstStops, out Layout layout)
    {
        if (text.Length >= 2 * Scanner.Window)
        {
            return TryReadLong(text, firstStops, out layout);
        }

        var cursor = new ShortCursor(firstStops, text.Length < Scanner.Window ? 0 : Scanner.FindStops(text, Scanner.Window, CharSet.HttpToken));
        return Read(text, 0, ref cursor, out layout) == text.Length;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool TryReadLong(ReadOnlySpan<char> text, ulong firstStops, out Layout layout)
    {
        if (text.Length > MediumType.MaxLength)
        {
            layout = default;
            return false;
        }

        var cursor = new StopCursor(firstStops);
        return Read(text, 0, ref cursor, out layout) == text.Length;
    }
}
