namespace MediumTypes.Internal;

/// <summary>Walks a parsed type's parameters, and passes over each whose name came before.</summary>
internal ref struct ParameterReader
{
    private readonly ReadOnlySpan<char> _text;
    private readonly ParameterIndex _seen;
    private readonly bool _hasRepeats;
    private Grammar _grammar;

    /// <param name="type">The type to walk.</param>
    /// <param name="scratch">Zeroed, and <see cref="ScratchFor"/> long.</param>
    public ParameterReader(scoped in MediumTypeSpan type, Span<ushort> scratch)
    {
        _text = type.Text;
        _hasRepeats = type.Layout.Has(Traits.Repeats);
        _seen = new ParameterIndex(_text, scratch);
        _grammar = new Grammar(_text, type.Layout.NameEnd);
    }

    public static int ScratchFor(in MediumTypeSpan type) =>
        type.Layout.Has(Traits.Repeats) ? ParameterIndex.SlotsFor(type.Layout.ParameterCount + 1) : 0;

    /// <summary>Finds the first parameter of a name.</summary>
    public static bool TryFind(scoped in MediumTypeSpan type, scoped ReadOnlySpan<char> name, out ParameterValue value)
    {
        ReadOnlySpan<char> text = type.Text;
        var grammar = new Grammar(text, type.Layout.NameEnd);
        while (grammar.TryReadParameter(out Parameter parameter))
        {
            if (Scanner.SameName(parameter.Name(text), name))
            {
                value = parameter.Value(text);
                return true;
            }
        }

        value = default;
        return false;
    }

    public bool TryRead(out ReadOnlySpan<char> name, out ParameterValue value)
    {
        while (_grammar.TryReadParameter(out Parameter parameter))
        {
            if (!_hasRepeats || _seen.Add(parameter))
            {
                name = parameter.Name(_text);
                value = parameter.Value(_text);
                return true;
            }
        }

        name = default;
        value = default;
        return false;
    }
}
