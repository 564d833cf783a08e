using System.Reflection;

namespace MediumTypes.Formats;

/// <summary>What XML is used for. It decides which of the members that JSON ignores are left out.</summary>
internal enum XmlUse
{
    Write,
    ReadRequest,
    ReadResponse,
}

internal enum XmlKind
{
    /// <summary>XmlSerializer has rules of its own for it.</summary>
    Leaf,

    Enum,

    Uri,

    Nullable,

    List,

    Object,
}

/// <summary>One .NET type as XML holds it.</summary>
internal sealed class XmlShape(Type type, XmlKind kind)
{
    public Type Type => type;

    public XmlKind Kind => kind;

    /// <summary>A list's item, or what a nullable holds.</summary>
    public XmlShape? Item { get; set; }

    public XmlShape? Base { get; set; }

    /// <summary>The members that are written or read, inherited ones too.</summary>
    public List<XmlMember> Members { get; } = [];

    /// <summary>The members that XmlSerializer would take, and must not.</summary>
    public List<MemberInfo> Hidden { get; } = [];

    /// <summary>The types that its values and attributes lead to.</summary>
    public List<XmlShape> Uses { get; } = [];

    public ConstructorInfo? Constructor { get; set; }

    /// <summary>Whether XmlSerializer cannot take the type itself, and is given a plain copy of it.</summary>
    public bool NeedsStandIn { get; set; }
}

/// <summary>One member of an object.</summary>
/// <param name="Info">The property or field.</param>
/// <param name="Type">Its type.</param>
/// <param name="Get">Gives its value.</param>
internal sealed record XmlMember(MemberInfo Info, Type Type, Func<object, object?> Get)
{
    public string Name => Info.Name;

    /// <summary>
    /// Null if only the constructor sets it, or if it is a collection that is filled through its getter.
    /// </summary>
    public Action<object, object?>? Set { get; init; }

    /// <summary>Whether XmlSerializer writes and reads it without help.</summary>
    public bool IsPlain { get; init; }

    /// <summary>Whether nothing can set it, so that it is worked out from the other members.</summary>
    public bool IsComputed { get; init; }

    public bool IsRequired { get; init; }

    /// <summary>Says, from the owner and the value, whether to write it.</summary>
    public Func<object, object?, bool>? ShouldWrite { get; init; }
}
