using System.Buffers;

namespace MediumTypes.Formats;

/// <summary>Follows the brackets and quotes of one JSON object, array or string, over any number of pieces.</summary>
internal struct JsonStructure
{
    private static readonly SearchValues<byte> Marks = SearchValues.Create("\"\\{}[]"u8);

    private int _depth;
    private bool _isInString;
    private bool _isEscaping;

    /// <summary>The offset just past the value's end in this piece, or -1 if it goes on.</summary>
    public int FindEnd(ReadOnlySpan<byte> piece)
    {
        int position = 0;
        while (position < piece.Length)
        {
            if (_isEscaping)
            {
                _isEscaping = false;
                position++;
                continue;
            }

            int found = piece[position..].IndexOfAny(Marks);
            if (found < 0)
            {
                break;
            }

            position += found;
            Step(piece[position++]);
            if (_depth == 0 && !_isInString)
            {
                return position;
            }
        }

        return -1;
    }

    private void Step(byte mark)
    {
        if (mark == '"')
        {
            _isInString = !_isInString;
        }
        else if (mark == '\\')
        {
            _isEscaping = _isInString;
        }
        else if (!_isInString)
        {
            _depth += mark is (byte)'{' or (byte)'[' ? 1 : -1;
        }
    }
}
