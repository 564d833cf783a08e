using System.Buffers;

namespace ResponseParsing.Internal;

/// <summary>What stands between the JSON values of a stream.</summary>
internal enum Framing
{
    /// <summary>Line ends: NDJSON and JSON Lines.</summary>
    Lines,

    /// <summary>Record separators (RFC 7464).</summary>
    Sequence,

    /// <summary>The brackets and commas of one array.</summary>
    Array,
}

/// <summary>
/// Finds where each item of a stream ends, looking at every byte once; the serializer then reads the item. Its own
/// streaming reader has no limit on an item, and loses the good items that arrive together with a bad one.
/// </summary>
internal sealed class JsonFramer(Stream utf8, Framing framing, int maxItemSize) : IDisposable
{
    private const byte RecordSeparator = 0x1E;

    private static readonly SearchValues<byte> StringStops = SearchValues.Create("\"\\\x1E"u8);
    private static readonly SearchValues<byte> NestedStops = SearchValues.Create("\"{}[]\x1E"u8);
    private static readonly SearchValues<byte> ScalarEnds = SearchValues.Create(" \t\r\n,]\x1E"u8);

    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(16 << 10);
    private int _itemStart = -1;
    private int _scanned;
    private int _filled;
    private long _gapLength;
    private int _depth;
    private bool _inString;
    private bool _ended;
    private ArrayPlace _place;

    private enum ArrayPlace
    {
        BeforeArray,
        BeforeFirstItem,
        AfterItem,
        AfterComma,
        AfterArray,
    }

    /// <summary>The item found by the last <see cref="MoveNextAsync"/>, valid until the next.</summary>
    public ReadOnlyMemory<byte> Current { get; private set; }

    public static BodyFault ItemTooLarge(int limit) => BodyFault.Limit("An item's size in bytes", limit, nameof(ParseOptions.MaxItemSize));

    public async ValueTask<bool> MoveNextAsync(CancellationToken cancellationToken)
    {
        while (true)
        {
            bool inItem = _itemStart >= 0 || SkipGap();
            bool whole = inItem && (ScanItem() || _ended);
            int end = Math.Min(_scanned, _filled);
            if (_gapLength > maxItemSize || (inItem && end - _itemStart > maxItemSize))
            {
                throw ItemTooLarge(maxItemSize);
            }

            if (whole)
            {
                Current = _buffer.AsMemory(_itemStart..end);
                (_itemStart, _scanned, _gapLength, _depth, _inString) = (-1, end, 0, 0, false);
                return true;
            }

            if (_ended)
            {
                return _place is ArrayPlace.BeforeArray or ArrayPlace.AfterArray ? false : throw new BodyFault("The JSON array is not closed.");
            }

            MakeRoom();
            int read = await utf8.ReadAsync(_buffer.AsMemory(_filled), cancellationToken).ConfigureAwait(false);
            _filled += read;
            _ended = read == 0;
        }
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(_buffer);

    /// <summary>Moves to the first byte of an item. False if the buffer runs out first.</summary>
    private bool SkipGap()
    {
        for (; _scanned < _filled; _scanned++, _gapLength++)
        {
            char c = (char)_buffer[_scanned];
            bool isGap = c is ' ' or '\t' or '\r' or '\n' || (framing == Framing.Sequence && c == RecordSeparator) || (framing == Framing.Array && StepInArray(c));
            if (!isGap)
            {
                _itemStart = _scanned;
                return true;
            }
        }

        return false;
    }

    /// <summary>True for the array's own punctuation, and false for the first byte of an item.</summary>
    private bool StepInArray(char c)
    {
        _place = (_place, c) switch
        {
            (ArrayPlace.BeforeArray, '[') => ArrayPlace.BeforeFirstItem,
            (ArrayPlace.BeforeArray, _) => throw new BodyFault(
                "The body is not a JSON array. Use ParseAsync for one value, or set ParseOptions.ContentType to application/x-ndjson for JSON lines."),
            (ArrayPlace.BeforeFirstItem or ArrayPlace.AfterItem, ']') => ArrayPlace.AfterArray,
            (ArrayPlace.AfterItem, ',') => ArrayPlace.AfterComma,
            (ArrayPlace.BeforeFirstItem or ArrayPlace.AfterComma, not (',' or ']')) => ArrayPlace.AfterItem,
            _ => throw new BodyFault($"The JSON array has '{c}' where it cannot stand."),
        };
        return _place != ArrayPlace.AfterItem;
    }

    /// <summary>Moves to the item's end. False if the buffer runs out first.</summary>
    private bool ScanItem()
    {
        if (framing == Framing.Lines)
        {
            return Advance(Unscanned().IndexOfAny("\r\n"u8));
        }

        if (_buffer[_itemStart] is not ((byte)'{' or (byte)'[' or (byte)'"'))
        {
            _scanned = Math.Max(_scanned, _itemStart + 1);
            return Advance(Unscanned().IndexOfAny(ScalarEnds));
        }

        // After a backslash at the buffer's end, _scanned is past _filled until the escaped byte arrives.
        while (_scanned < _filled && Advance(Unscanned().IndexOfAny(_inString ? StringStops : NestedStops)))
        {
            byte stop = _buffer[_scanned];
            if (stop == RecordSeparator && framing == Framing.Sequence)
            {
                return true;
            }

            _scanned += stop == '\\' ? 2 : 1;
            _inString ^= stop == '"';
            _depth += stop is (byte)'{' or (byte)'[' ? 1 : stop is (byte)'}' or (byte)']' ? -1 : 0;
            if (_depth == 0 && !_inString)
            {
                return true;
            }
        }

        return false;
    }

    private Span<byte> Unscanned() => _buffer.AsSpan(_scanned.._filled);

    private bool Advance(int found)
    {
        _scanned = found < 0 ? _filled : _scanned + found;
        return found >= 0;
    }

    private void MakeRoom()
    {
        int done = _itemStart < 0 ? _filled : _itemStart;
        if (done > 0)
        {
            _buffer.AsSpan(done.._filled).CopyTo(_buffer);
            (_itemStart, _scanned, _filled) = (Math.Min(_itemStart, 0), _scanned - done, _filled - done);
        }
        else if (_filled == _buffer.Length)
        {
            _buffer = PooledBuffer.Grow(_buffer, _filled);
        }
    }
}
