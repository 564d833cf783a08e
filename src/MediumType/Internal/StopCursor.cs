using System.Runtime.CompilerServices;

namespace MediumTypes.Internal;

/// <summary>Visits, in order, each character outside a set, and then the end of the text.</summary>
internal struct StopCursor
{
    private int _window;
    private ulong _unvisited;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StopCursor(ReadOnlySpan<char> text, int position, CharSet set)
    {
        _window = position;
        _unvisited = Scanner.FindStops(text, position, set);
    }

    /// <summary>The character at a stop. The end of the text reads as a comma, since both end an entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static char At(ReadOnlySpan<char> text, int stop) => (uint)stop < (uint)text.Length ? text[stop] : ',';

    /// <summary>The next stop. Must not be called again once it has given the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(ReadOnlySpan<char> text, CharSet set)
    {
        while (_unvisited == 0)
        {
            _window += Scanner.Window;
            _unvisited = Scanner.FindStops(text, _window, set);
        }

        int stop = _window + Polyfill.LowestBit(_unvisited);
        _unvisited &= _unvisited - 1;
        return stop;
    }
}
