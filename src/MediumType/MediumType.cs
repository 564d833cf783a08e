using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using MediumTypes.Internal;

namespace MediumTypes;

/// <summary>
/// An immutable media type, such as <c>application/hal+json; charset=utf-8</c>. It holds its source string and offsets
/// into it. <c>default</c> is the empty type, which never throws on a read.
/// </summary>
[DebuggerDisplay("{ToString(),nq}")]
[JsonConverter(typeof(MediumTypeJsonConverter))]
[TypeConverter(typeof(MediumTypeConverter))]
public readonly partial struct MediumType : IEquatable<MediumType>
{
    internal const int MaxLength = 32_768;
    internal const int MaxParameters = 256;

    internal readonly Layout Layout;
    private readonly string? _source;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal MediumType(string source, Layout layout)
    {
        _source = source;
        Layout = layout;
    }

    /// <summary>Whether this is the empty type, <c>default</c>.</summary>
    public bool IsEmpty => _source is null;

    /// <summary>The top-level type, in lower case.</summary>
    /// <example><c>application</c> in <c>application/hal+json</c>.</example>
    public string Type => CommonNames.Lower(AsSpan().Type);

    /// <summary>The subtype without its suffix, in lower case.</summary>
    /// <example><c>hal</c> in <c>application/hal+json</c>.</example>
    public string Subtype => CommonNames.Lower(AsSpan().Subtype);

    /// <summary>What follows the subtype's first <c>+</c>, in lower case; empty if nothing does.</summary>
    /// <example><c>json</c> in <c>application/hal+json</c>.</example>
    public string Suffix => CommonNames.Lower(AsSpan().Suffix);

    /// <summary>The type without its parameters, in lower case.</summary>
    /// <example><c>text/html</c> in <c>Text/HTML; level=1</c>.</example>
    public string Name
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Canonical.Name(AsSpan().Name, _source);
    }

    /// <summary>The <c>charset</c> parameter in lower case, or null.</summary>
    /// <example><c>utf-8</c> in <c>text/html; charset="UTF-8"</c>.</example>
    public string? Charset
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (Layout.Has(Traits.OnlyUtf8))
            {
                return "utf-8";
            }

            return Layout.HasCharset ? LowerCharset(AsSpan().Charset, Layout.Has(Traits.EscapedCharset)) : null;
        }
    }

    /// <summary>The <c>q</c> parameter, from 0 to 1. It is 1 if absent and 0 if unreadable.</summary>
    /// <example>0.9 in <c>text/html; q=0.9</c>.</example>
    public double Quality => Weights.ToQuality(Layout.Weight);

    /// <summary>The parameters in the order written, <c>q</c> included.</summary>
    /// <example><c>type.Parameters["boundary"]</c></example>
    public MediumParameters Parameters => new(this);

    /// <summary>Whether two types are equal, as <see cref="Equals(MediumType)"/> decides.</summary>
    public static bool operator ==(MediumType left, MediumType right) => left.Equals(right);

    /// <summary>Whether two types differ, as <see cref="Equals(MediumType)"/> decides.</summary>
    public static bool operator !=(MediumType left, MediumType right) => !left.Equals(right);

    /// <summary>A view whose parts are spans of the source, as written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MediumTypeSpan AsSpan() => new(_source.AsSpan(), Layout);

    /// <inheritdoc cref="MediumTypeSpan.Matches(string)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Matches(string pattern) => AsSpan().Matches(pattern);

    /// <inheritdoc cref="MediumTypeSpan.Matches(MediumPattern)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Matches(MediumPattern pattern) => AsSpan().Matches(pattern);

    /// <summary>
    /// Compares without regard to the case of names and charsets, quoting, white space or parameter order.
    /// </summary>
    public bool Equals(MediumType other) => Equality.AreEqual(this, other);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is MediumType other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => Equality.Hash(this);

    /// <summary>The canonical text, <c>type/subtype+suffix; name=value</c>. It never holds CR, LF or NUL.</summary>
    public override string ToString() => Canonical.ToString(AsSpan(), _source);

    /// <summary>Writes the canonical text without allocating. False if it does not fit.</summary>
    public bool TryFormat(Span<char> destination, out int charsWritten)
    {
        int length = Canonical.Write(AsSpan(), destination);
        charsWritten = length <= destination.Length ? length : 0;
        return length <= destination.Length;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static string LowerCharset(ReadOnlySpan<char> charset, bool isEscaped)
    {
        if (isEscaped)
        {
            return CommonNames.Lower(new ParameterValue(charset, escaped: true).ToString().AsSpan());
        }

        return AsciiCase.IsUtf8(charset) ? "utf-8" : CommonNames.Lower(charset);
    }
}
