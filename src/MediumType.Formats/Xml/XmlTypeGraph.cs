using System.Collections;
using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json;
using System.Xml;
using System.Xml.Serialization;

namespace MediumTypes.Shared;

/// <summary>Says which types XmlSerializer can map, without the cost of generating a serializer.</summary>
[RequiresUnreferencedCode(NeedsReflection)]
[RequiresDynamicCode(NeedsReflection)]
internal static class XmlTypes
{
    public const string NeedsReflection = "XmlSerializer reflects over the types that it reads and writes.";

    // What XmlSerializer writes by rules of its own, and not member by member.
    private static readonly Type[] Known =
    [
        typeof(DateTimeOffset), typeof(DateOnly), typeof(TimeOnly), typeof(TimeSpan), typeof(Guid),
        typeof(IXmlSerializable), typeof(XmlNode), typeof(XmlQualifiedName), typeof(XmlSerializerNamespaces),
    ];

    private static readonly ConcurrentDictionary<Type, bool> Verdicts = new();

    public static bool CanMap(Type type) => Verdicts.GetOrAdd(type, static type => Imports(type) && !HasBlank(type, []));

    private static bool Imports(Type type)
    {
        try
        {
            new XmlReflectionImporter().ImportTypeMapping(type);
            return true;
        }
        catch (Exception exception) when (exception is InvalidOperationException or NotSupportedException)
        {
            return false;
        }
    }

    /// <summary>
    /// Whether a type, or one inside it, has data but no member that can be set, as Version and KeyValuePair do.
    /// XmlSerializer takes such a type without complaint, and maps it to an empty element.
    /// </summary>
    private static bool HasBlank(Type type, HashSet<Type> seen)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (!seen.Add(type) || Type.GetTypeCode(type) != TypeCode.Object || Array.Exists(Known, known => known.IsAssignableFrom(type)))
        {
            return false;
        }

        if (type.Assembly == typeof(JsonElement).Assembly)
        {
            return true;
        }

        if (typeof(IEnumerable).IsAssignableFrom(type))
        {
            return Sequences.ItemType(type) is { } item && HasBlank(item, seen);
        }

        MemberInfo[] members = [.. type.GetMembers(BindingFlags.Public | BindingFlags.Instance)
            .Where(member => member is FieldInfo or PropertyInfo && !member.IsDefined(typeof(XmlIgnoreAttribute)))];
        Type[] mapped = [.. members.Select(MappedType).OfType<Type>()];

        // A base type's data is in the types that derive from it.
        bool isBase = type.IsAbstract || type.IsDefined(typeof(XmlIncludeAttribute), inherit: false);
        return mapped is [] ? !isBase && (members.Length > 0 || type.IsValueType) : mapped.Any(inner => HasBlank(inner, seen));
    }

    // A collection is filled through its getter, so it needs no setter.
    private static Type? MappedType(MemberInfo member) => member switch
    {
        FieldInfo field when !field.IsInitOnly || IsCollection(field.FieldType) => field.FieldType,
        PropertyInfo property when property.GetIndexParameters() is [] && (property.SetMethod is { IsPublic: true } || IsCollection(property.PropertyType)) => property.PropertyType,
        _ => null,
    };

    private static bool IsCollection(Type type) => type != typeof(string) && type is { IsArray: false, IsInterface: false } && typeof(IEnumerable).IsAssignableFrom(type);
}
