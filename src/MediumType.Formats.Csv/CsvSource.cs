using System.Text;

namespace MediumTypes.Formats;

/// <summary>
/// A body's text, cut where its rows end. CsvHelper reads in blocks, and would hold back a row that has arrived until
/// more came, so it is given whole rows at a time.
/// </summary>
internal sealed class CsvSource(TextReader text, char quote, int maxRowLength)
{
    private readonly char[] _buffer = new char[8 << 10];
    private readonly StringBuilder _unfinished = new();
    private ReadOnlyMemory<char> _unread;
    private bool _isQuoted;
    private bool _hasJustClosed;
    private char _previous = '\n';

    /// <summary>The characters after which a quote opens a cell. Anywhere else it is text, as in 5" disk.</summary>
    public string Separators { get; set; } = ",;\t|";

    /// <summary>The next row, with its line end; null after the last.</summary>
    public ValueTask<string?> ReadRowAsync() => ReadAsync(takesOne: true);

    /// <summary>Every row that has arrived whole, and at least one; null after the last.</summary>
    public ValueTask<string?> ReadRowsAsync() => ReadAsync(takesOne: false);

    private async ValueTask<string?> ReadAsync(bool takesOne)
    {
        while (true)
        {
            if (_unread.IsEmpty)
            {
                _unread = _buffer.AsMemory(0, await text.ReadAsync(_buffer).ConfigureAwait(false));
                if (_unread.IsEmpty)
                {
                    return _unfinished.Length == 0 ? null : Take(0);
                }
            }

            // The rest of a line end that was cut in two.
            if (_previous == '\r' && _unfinished.Length == 0 && _unread.Span[0] == '\n')
            {
                _previous = '\n';
                _unread = _unread[1..];
                continue;
            }

            if (FindEnd(_unread.Span, takesOne) is > 0 and int end)
            {
                return Take(end);
            }

            _unfinished.Append(_unread);
            _unread = default;
            if (_unfinished.Length > maxRowLength)
            {
                throw new BodyException($"A row's length is past the limit of {maxRowLength}, which is MaxItemSize.");
            }
        }
    }

    private string Take(int length)
    {
        string rows = string.Concat(_unfinished.ToString(), _unread.Span[..length]);
        _unfinished.Clear();
        _unread = _unread[length..];
        _isQuoted = false;
        _hasJustClosed = false;
        _previous = rows[^1];
        return rows;
    }

    /// <summary>Where the first or the last row in a piece ends; 0 if none does.</summary>
    private int FindEnd(ReadOnlySpan<char> piece, bool takesFirst)
    {
        // Without quotes, every line end is a row's end.
        if (!takesFirst && !_isQuoted && !piece.Contains(quote))
        {
            _hasJustClosed = false;
            _previous = piece[^1];
            return piece.LastIndexOfAny('\r', '\n') + 1;
        }

        int end = 0;
        for (int i = 0; i < piece.Length; i++)
        {
            char c = piece[i];
            bool toggles = c == quote
                && (_isQuoted || _hasJustClosed || _previous is '\r' or '\n' || Separators.Contains(_previous));
            _hasJustClosed = toggles && _isQuoted;
            _isQuoted ^= toggles;
            _previous = c;
            if (!_isQuoted && c is ('\r' or '\n'))
            {
                end = i + 1;
                if (takesFirst)
                {
                    break;
                }
            }
        }

        return end;
    }
}
