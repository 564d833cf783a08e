using System.Runtime.CompilerServices;

namespace MediumTypes.Internal;

/// <summary>
/// Reads the form that nearly all real media types have, by visiting only their delimiters. It declines anything
/// else, valid or not, and <see cref="Grammar"/> decides.
/// <code>
/// plain = token "/" token *( ";" [ SP ] token "=" ( token / DQUOTE *( printable ASCII but "\" ) DQUOTE ) )
/// </code>
/// </summary>
internal static class PlainForm
{
    /// <summary>Reads a text that is one plain type and nothing more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryReadWhole(ReadOnlySpan<char> text, out Layout layout)
    {
        if (text.Length > MediumType.MaxLength)
        {
            layout = default;
            return false;
        }

        var cursor = new StopCursor(text, 0, CharSet.HttpToken);
        return Read(text, 0, ref cursor, out layout) == text.Length;
    }

    /// <summary>Reads a type up to a comma or the end of the text, and gives that index; -1 declines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Read(ReadOnlySpan<char> text, int start, ref StopCursor cursor, out Layout layout)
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

        ulong facts = Facts.OfName(text, start, slash, nameEnd);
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
            if (Letters.IsWeight(name))
            {
                if (!Weights.TryRead(text[valueStart..valueEnd], out uint weight))
                {
                    goto Decline;
                }

                facts = Facts.WithWeight(facts, weight);
            }
            else
            {
                facts += Facts.OneParameter;
                if (Letters.IsCharset(name))
                {
                    charset = Layout.CharsetAt(valueStart, valueEnd);
                }
            }

            c = StopCursor.At(text, stop);
        }

        if (c == ',')
        {
            layout = new Layout(start, slash, nameEnd, stop, facts, charset);
            return stop;
        }

    Decline:
        layout = default;
        return -1;
    }
}
