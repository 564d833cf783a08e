using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Xml.Serialization;

namespace MediumTypes.Formats;

/// <summary>
/// Emits a public class of plain fields for each type that XmlSerializer cannot take, such as a positional record. It
/// has the type's name and XML attributes, so the document is the one that XmlSerializer would have made.
/// </summary>
[RequiresUnreferencedCode(RuntimeSupport.NeedsReflection)]
[RequiresDynamicCode(RuntimeSupport.NeedsReflection)]
internal sealed class XmlStandIns
{
    /// <summary>XmlSerializer's suffix for the flag that says whether a member is present.</summary>
    public const string Specified = "Specified";

    private readonly Dictionary<Type, Type> _emitted = [];
    private readonly Dictionary<Type, Dictionary<string, Type>> _fields = [];
    private readonly XmlTypeGraph _graph;
    private ModuleBuilder? _module;

    public XmlStandIns(XmlTypeGraph graph)
    {
        _graph = graph;
        XmlShape[] objects = [.. graph.Shapes.Where(shape => shape.Kind == XmlKind.Object).OrderBy(Depth)];
        XmlShape[] copied = [.. objects.Where(shape => shape.NeedsStandIn)];
        foreach (XmlShape shape in graph.Shapes.Where(shape => shape is { Kind: XmlKind.Enum, NeedsStandIn: true }))
        {
            EmitEnum(shape.Type);
        }

        // Types may refer to each other, so all are declared before any is finished.
        Array.ForEach(copied, Declare);
        (XmlShape Shape, XmlMember[] Own)[] classes = [.. copied.Select(shape => (shape, AddFields(shape)))];
        foreach (XmlShape shape in copied)
        {
            _emitted[shape.Type] = ((TypeBuilder)_emitted[shape.Type]).CreateType();
        }

        Array.ForEach(classes, emitted => CopyAttributes(emitted.Shape, emitted.Own));
        IEnumerable<MemberInfo> hidden = objects.Except(copied).SelectMany(shape => shape.Hidden);
        foreach (MemberInfo member in hidden.DistinctBy(member => (member.DeclaringType, member.Name)))
        {
            Overrides.Add(member.DeclaringType!, member.Name, new XmlAttributes { XmlIgnore = true });
        }
    }

    public XmlAttributeOverrides Overrides { get; } = new();

    /// <summary>Each emitted type, by the type that it stands for.</summary>
    public IReadOnlyDictionary<Type, Type> Emitted => _emitted;

    private ModuleBuilder Module => _module ??= RuntimeFeature.IsDynamicCodeSupported
        ? AssemblyBuilder
            .DefineDynamicAssembly(new AssemblyName($"XmlStandIns{Guid.NewGuid():N}"), AssemblyBuilderAccess.Run)
            .DefineDynamicModule("XmlStandIns")
        : throw new NotSupportedException("This runtime cannot emit types.");

    /// <summary>The type that XmlSerializer is given for a shape.</summary>
    public Type TypeFor(XmlShape shape)
    {
        if (!shape.NeedsStandIn)
        {
            return shape.Type;
        }

        return shape.Kind switch
        {
            XmlKind.Uri => typeof(string),
            XmlKind.List => TypeFor(shape.Item!).MakeArrayType(),
            XmlKind.Nullable when shape.Item!.Kind == XmlKind.Enum =>
                typeof(Nullable<>).MakeGenericType(TypeFor(shape.Item)),
            XmlKind.Nullable => TypeFor(shape.Item!),
            _ => _emitted[shape.Type],
        };
    }

    private static int Depth(XmlShape shape) => shape.Base is null ? 0 : 1 + Depth(shape.Base);

    /// <summary>The name that XmlSerializer gives a type.</summary>
    private static string XmlName(Type type)
    {
        if (type.IsArray)
        {
            return "ArrayOf" + XmlName(type.GetElementType()!);
        }

        string name = type.Name.Split('`')[0];
        return type.IsGenericType ? $"{name}Of{string.Concat(type.GenericTypeArguments.Select(XmlName))}" : name;
    }

    private string UniqueName(Type type) => $"StandIn{_emitted.Count}.{XmlName(type)}";

    private void EmitEnum(Type type)
    {
        EnumBuilder builder = Module.DefineEnum(UniqueName(type), TypeAttributes.Public, type.GetEnumUnderlyingType());
        FieldInfo[] names = type.GetFields(BindingFlags.Public | BindingFlags.Static);
        Array.ForEach(names, name => builder.DefineLiteral(name.Name, name.GetRawConstantValue()));
        if (type.IsDefined(typeof(FlagsAttribute)))
        {
            builder.SetCustomAttribute(new CustomAttributeBuilder(typeof(FlagsAttribute).GetConstructor([])!, []));
        }

        Type emitted = builder.CreateType();
        _emitted[type] = emitted;
        Overrides.Add(emitted, new XmlAttributes(type));
        Array.ForEach(names, name => Overrides.Add(emitted, name.Name, new XmlAttributes(name)));
    }

    private void Declare(XmlShape shape)
    {
        TypeAttributes traits = TypeAttributes.Public | (shape.Type.IsAbstract ? TypeAttributes.Abstract : 0);
        Type? parent = shape.Base is null ? null : _emitted[shape.Base.Type];
        _emitted[shape.Type] = Module.DefineType(UniqueName(shape.Type), traits, parent);
    }

    /// <summary>Adds the fields that the base lacks, and gives their members.</summary>
    private XmlMember[] AddFields(XmlShape shape)
    {
        var builder = (TypeBuilder)_emitted[shape.Type];
        Dictionary<string, Type> fields = shape.Base is null ? [] : new(_fields[shape.Base.Type]);
        _fields[shape.Type] = fields;
        if (shape.Members.Any(member => fields.GetValueOrDefault(member.Name, member.Type) != member.Type))
        {
            throw new NotSupportedException($"{shape.Type.Name} changes the type of an inherited member.");
        }

        XmlMember[] own = [.. shape.Members.Where(member => fields.TryAdd(member.Name, member.Type))];
        foreach (XmlMember member in own)
        {
            builder.DefineField(member.Name, TypeFor(_graph.Find(member.Type)!), FieldAttributes.Public);
            if (!fields.ContainsKey(member.Name + Specified))
            {
                var ignore = new CustomAttributeBuilder(typeof(XmlIgnoreAttribute).GetConstructor([])!, []);
                builder.DefineField(member.Name + Specified, typeof(bool), FieldAttributes.Public)
                    .SetCustomAttribute(ignore);
            }
        }

        return own;
    }

    private void CopyAttributes(XmlShape shape, XmlMember[] own)
    {
        Type emitted = _emitted[shape.Type];
        Overrides.Add(emitted, new XmlAttributes(shape.Type));
        foreach (XmlMember member in own)
        {
            // A default would be left out on writing, and then not be set on reading.
            var attributes = new XmlAttributes(member.Info) { XmlDefaultValue = null };
            foreach (XmlElementAttribute element in attributes.XmlElements)
            {
                element.Type = StandInFor(element.Type);
            }

            foreach (XmlArrayItemAttribute item in attributes.XmlArrayItems)
            {
                item.Type = StandInFor(item.Type);
            }

            Overrides.Add(emitted, member.Name, attributes);
        }
    }

    private Type? StandInFor(Type? type) => type is null ? null : TypeFor(_graph.Find(type)!);
}
