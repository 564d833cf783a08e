using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Xml;
using System.Xml.Serialization;

namespace MediumTypes.Formats;

/// <summary>
/// Every type that a value of one type can lead to, and which of them XmlSerializer needs a stand-in for.
/// </summary>
[RequiresUnreferencedCode(RuntimeSupport.NeedsReflection)]
[RequiresDynamicCode(RuntimeSupport.NeedsReflection)]
internal sealed class XmlTypeGraph
{
    // A generic type can have a member of a larger version of itself, without end.
    private const int MaxTypes = 5000;

    private static readonly Type[] Leaves =
    [
        typeof(DateTimeOffset), typeof(DateOnly), typeof(TimeOnly), typeof(TimeSpan), typeof(Guid), typeof(byte[]),
        typeof(IXmlSerializable), typeof(XmlNode), typeof(XmlQualifiedName), typeof(XmlSerializerNamespaces),
    ];

    private readonly Dictionary<Type, XmlShape> _shapes = [];
    private readonly Queue<XmlShape> _unvisited = [];
    private readonly JsonSerializerOptions _json;
    private readonly XmlUse _use;
    private readonly bool _withExtras;

    /// <param name="root">The type of the document's element.</param>
    /// <param name="derived">The run-time type of the value, if it is another.</param>
    /// <param name="use">What the graph is for.</param>
    /// <param name="json">Options that have a contract for every type.</param>
    /// <param name="withExtras">Whether to write computed members, and to check required ones.</param>
    /// <exception cref="NotSupportedException">XML cannot hold one of the types.</exception>
    public XmlTypeGraph(Type root, Type derived, XmlUse use, JsonSerializerOptions json, bool withExtras)
    {
        _json = json;
        _use = use;
        _withExtras = withExtras;
        Root = Add(root);
        Add(derived);
        while (_unvisited.TryDequeue(out XmlShape? shape))
        {
            Visit(shape);
        }

        while (SpreadStandIns())
        {
            // Each round may reach further types.
        }
    }

    public XmlShape Root { get; }

    public IReadOnlyCollection<XmlShape> Shapes => _shapes.Values;

    /// <summary>Whether a value may be of a type other than its declared one, and so need <c>xsi:type</c>.</summary>
    public bool IsPolymorphic => Shapes.Any(shape => shape.Base is { } parent && IsDeclared(parent));

    /// <summary>Equal for two graphs that XmlSerializer would treat alike.</summary>
    public string Signature => string.Join('\n', Shapes.Select(shape =>
        $"{shape.Type.TypeHandle.Value} {shape.NeedsStandIn} {string.Join(' ', shape.Members.Select(m => m.Name))}"));

    public XmlShape? Find(Type type) => _shapes.GetValueOrDefault(type);

    private static NotSupportedException Unholdable(Type type) => new($"XML cannot hold a {TypeNames.Of(type)}.");

    private static XmlKind KindOf(Type type)
    {
        if (type.IsEnum)
        {
            return XmlKind.Enum;
        }

        if (Nullable.GetUnderlyingType(type) is not null)
        {
            return XmlKind.Nullable;
        }

        if (type == typeof(object) || Type.GetTypeCode(type) != TypeCode.Object || Leaves.Any(type.IsAssignableTo))
        {
            return XmlKind.Leaf;
        }

        bool isAnonymous = type.Name.Contains("AnonymousType", StringComparison.Ordinal);
        if (isAnonymous || type.Assembly == typeof(JsonElement).Assembly || type.IsMadeFrom(typeof(KeyValuePair<,>))
            || type.IsAssignableTo(typeof(IDictionary)) || Sequences.AsyncItemType(type) is not null)
        {
            throw Unholdable(type);
        }

        if (type.IsAssignableTo(typeof(IEnumerable)))
        {
            return type.IsArray && !type.IsSZArray ? throw Unholdable(type) : XmlKind.List;
        }

        if (type.IsInterface || type.IsPointer || type.IsByRefLike)
        {
            throw Unholdable(type);
        }

        return type == typeof(Uri) ? XmlKind.Uri : XmlKind.Object;
    }

    private static IEnumerable<Type> TypesInAttributes(MemberInfo member) => member.GetCustomAttributes(inherit: false)
        .Select(attribute => attribute switch
        {
            XmlIncludeAttribute include => include.Type,
            XmlElementAttribute element => element.Type,
            XmlArrayItemAttribute item => item.Type,
            _ => null,
        })
        .OfType<Type>();

    private bool IsDeclared(XmlShape shape) => shape == Root || Shapes.Any(other => other.Uses.Contains(shape));

    private XmlShape Add(Type type)
    {
        if (!_shapes.TryGetValue(type, out XmlShape? shape))
        {
            shape = _shapes.Count < MaxTypes ? new XmlShape(type, KindOf(type)) : throw Unholdable(type);
            _shapes.Add(type, shape);
            _unvisited.Enqueue(shape);
        }

        return shape;
    }

    private void Visit(XmlShape shape)
    {
        Type type = shape.Type;
        switch (shape.Kind)
        {
            case XmlKind.Enum:
                shape.NeedsStandIn = !type.IsVisible;
                break;
            case XmlKind.Uri:
                shape.NeedsStandIn = shape != Root ? true : throw Unholdable(type);
                break;
            case XmlKind.Nullable:
                shape.Item = Add(type.GenericTypeArguments[0]);
                shape.Uses.Add(shape.Item);
                break;
            case XmlKind.List:
                shape.Item = Add(XmlLists.ItemType(type));
                shape.Uses.Add(shape.Item);
                shape.NeedsStandIn = !XmlLists.IsPlain(type);
                if (_use != XmlUse.Write && XmlLists.FindFactory(type) is null)
                {
                    throw Unholdable(type);
                }

                break;
            case XmlKind.Object:
                VisitObject(shape);
                break;
        }
    }

    private void VisitObject(XmlShape shape)
    {
        Type type = shape.Type;
        JsonTypeInfo? contract = JsonSettings.FindTypeInfo(type, _json);
        contract = contract?.Kind == JsonTypeInfoKind.Object ? contract : null;
        bool isFramework = type.Namespace?.Split('.')[0] == nameof(System);
        var members = new XmlMembers(shape, isFramework ? null : contract, _use);
        members.Find(withComputed: _withExtras && !IsWrittenForXml(type));

        Type[] derived = [.. contract?.PolymorphismOptions?.DerivedTypes.Select(kin => kin.DerivedType) ?? []];
        Array.ForEach(derived, kin => Add(kin));
        shape.Uses.AddRange(shape.Members.Select(member => Add(member.Type)));
        shape.Uses.AddRange(shape.Members.Select(m => m.Info).Append(type).SelectMany(TypesInAttributes).Select(Add));
        if (type.BaseType is { } parent && parent != typeof(object) && parent != typeof(ValueType))
        {
            shape.Base = Add(parent);
        }

        // A base type's data may all be in the types that derive from it.
        bool isBase = type.IsAbstract || derived.Length > 0 || type.IsDefined(typeof(XmlIncludeAttribute), false)
            || _shapes.Keys.Any(other => other.IsSubclassOf(type));
        if (!isBase && (members.HasData || type.IsValueType) && shape.Members.All(member => member.IsComputed))
        {
            throw Unholdable(type);
        }

        const BindingFlags AnyInstance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        ConstructorInfo? parameterless = type.GetConstructor(AnyInstance, []);
        shape.Constructor = contract?.ConstructorAttributeProvider as ConstructorInfo ?? parameterless;
        bool isSimplyMade = type.IsValueType || type.IsAbstract || parameterless is not null;
        shape.NeedsStandIn = !type.IsVisible || !isSimplyMade
            || shape.Members.Any(member => !member.IsPlain || (_withExtras && member.IsRequired));
        bool canBeMade = isSimplyMade || isBase || shape.Constructor is not null;
        if ((isFramework && !isSimplyMade) || (_use != XmlUse.Write && !canBeMade))
        {
            throw Unholdable(type);
        }
    }

    // Such a type's author has chosen its XML, perhaps to fit a schema.
    private static bool IsWrittenForXml(Type type) =>
        XmlMembers.HasXmlAttribute(type) || type.GetMembers().Any(XmlMembers.HasXmlAttribute);

    /// <summary>A stand-in can be held only by another, and derive only from another. True if any was added.</summary>
    private bool SpreadStandIns()
    {
        int before = Shapes.Count(shape => shape.NeedsStandIn);
        foreach (XmlShape shape in Shapes)
        {
            shape.NeedsStandIn |= shape.Uses.Any(used => used.NeedsStandIn);
            if (shape.Base is { } parent)
            {
                // XmlSerializer would write the member for the base, whatever the derived type says.
                bool hidesInherited =
                    shape.Hidden.Any(hidden => parent.Members.Any(shown => shown.Name == hidden.Name));
                shape.NeedsStandIn |= parent.NeedsStandIn || hidesInherited;
                parent.NeedsStandIn = shape.NeedsStandIn;
            }
        }

        return Shapes.Count(shape => shape.NeedsStandIn) > before;
    }
}
