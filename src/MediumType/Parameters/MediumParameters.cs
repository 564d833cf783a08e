using System.Collections;
using MediumTypes.Internal;

namespace MediumTypes;

/// <summary>A media type's parameters, in the order written. Of two with one name, only the first is here.</summary>
public readonly struct MediumParameters : IEnumerable<MediumParameter>
{
    private readonly MediumType _type;

    internal MediumParameters(MediumType type) => _type = type;

    /// <summary>The number of parameters, <c>q</c> included.</summary>
    public int Count => _type.Layout.ParameterCount + (ParameterReader.TryFind(_type.AsSpan(), "q".AsSpan(), out _) ? 1 : 0);

    /// <summary>The unquoted value of a parameter, or null. The name may be in any letter case.</summary>
    public string? this[string name]
    {
        get
        {
            Polyfill.ThrowIfNull(name);
            return ParameterReader.TryFind(_type.AsSpan(), name.AsSpan(), out ParameterValue value) ? value.ToString() : null;
        }
    }

    /// <summary>Enumerates the parameters as strings. <see cref="MediumTypeSpan.TryGetParameter"/> reads one without allocating.</summary>
    public IEnumerator<MediumParameter> GetEnumerator()
    {
        List<MediumParameter> parameters = [];
        MediumTypeSpan type = _type.AsSpan();
        var reader = new ParameterReader(type, stackalloc ushort[ParameterReader.ScratchFor(type)]);
        while (reader.TryRead(out ReadOnlySpan<char> name, out ParameterValue value))
        {
            parameters.Add(new MediumParameter(CommonNames.Lower(name), value.ToString()));
        }

        return parameters.GetEnumerator();
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
