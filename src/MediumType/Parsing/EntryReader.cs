namespace MediumTypes.Internal;

/// <summary>Splits a header and gives each entry to the grammar. The fast paths hand over to this for anything unusual.</summary>
internal struct EntryReader
{
    private ListSplitter _splitter;

    /// <summary>Where the next entry is looked for. Past the header's length when none is left.</summary>
    public int Position;

    /// <summary>Whether an entry so far was past a limit.</summary>
    public bool ExceededLimit { get; private set; }

    /// <summary>Reads one entry. False if it is unreadable, or if none is left.</summary>
    public bool TryReadOne(ReadOnlySpan<char> header, bool slashOptional, out Layout entry)
    {
        entry = default;
        if (!_splitter.TryNext(header, ref Position, out int start, out int end))
        {
            return false;
        }

        var grammar = new Grammar(header[..end], start);
        bool readable = grammar.TryReadType(out entry, slashOptional);
        ExceededLimit |= grammar.Expected is Expected.FewerParameters or Expected.FewerCharacters;
        return readable;
    }

    /// <summary>Reads one entry that negotiation can use: its name may lack a slash, and its weight is readable.</summary>
    public bool TryReadWeighted(ReadOnlySpan<char> header, out Layout entry) =>
        TryReadOne(header, slashOptional: true, out entry) && !entry.Has(Traits.BadWeight);
}
