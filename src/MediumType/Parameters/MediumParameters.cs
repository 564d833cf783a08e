using System.Collections;
using MediumTypes.Internal;

namespace MediumTypes;

/// <summary>A media type's parameters, in the order written. Of two with one name, only the first is here.</summary>
public readonly struct MediumParameters : IEnumerable<MediumParameter>
{
    private readonly MediumType _type;

    internal MediumParameters(MediumType type) => _type = type;

    /// <summary>The number of parameters, <c>q</c> included.</summary>
    public int Count => _type.Layout.ParameterCount + (_type.Layout.Has(Traits.Weight) ? 1 : 0);

    /// <summary>The unquoted value of a parameter, or null. The name may be in any letter case.</summary>
    public string? this[string name]
    {
        get
        {
            Polyfill.ThrowIfNull(name);
            return ParameterReader.TryFind(_type.AsSpan(), name.AsSpan(), out ParameterValue value)
                ? value.ToString()
                : null;
        }
    }

    /// <summary>
    /// A parameter's text by RFC 2231 and 8187: from <c>name*</c>, or from the sections <c>name*0</c>, <c>name*1</c>
    /// and so on. If there are none, or they are broken, it is the plain parameter; else null.
    /// </summary>
    /// <remarks>The text is the sender's, and may hold any character, a line break included.</remarks>
    public string? GetDecoded(string name)
    {
        Polyfill.ThrowIfNull(name);
        return ExtendedParameter.Decode(this, name) ?? this[name];
    }

    /// <summary>
    /// Enumerates the parameters as strings. <see cref="MediumTypeSpan.TryGetParameter"/> reads one without allocating.
    /// </summary>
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
