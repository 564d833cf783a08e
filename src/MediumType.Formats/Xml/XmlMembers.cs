using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Xml.Serialization;

namespace MediumTypes.Formats;

/// <summary>Finds an object's members: those that JSON uses, and those that XmlSerializer would.</summary>
/// <param name="shape">The object's shape, which this fills.</param>
/// <param name="contract">JSON's view of it; null if a converter writes it.</param>
/// <param name="use">What the members are wanted for.</param>
[RequiresUnreferencedCode(RuntimeSupport.NeedsReflection)]
[RequiresDynamicCode(RuntimeSupport.NeedsReflection)]
internal sealed class XmlMembers(XmlShape shape, JsonTypeInfo? contract, XmlUse use)
{
    private const BindingFlags PublicInstance = BindingFlags.Public | BindingFlags.Instance;

    /// <summary>Whether the type has public data at all, held or not.</summary>
    public bool HasData { get; private set; }

    public static bool HasXmlAttribute(MemberInfo member) =>
        member.GetCustomAttributes().Any(found => found.GetType().Namespace == typeof(XmlSerializer).Namespace);

    public void Find(bool withComputed)
    {
        foreach (MemberInfo info in Candidates().Where(info => !info.IsDefined(typeof(XmlIgnoreAttribute))))
        {
            JsonPropertyInfo? json = contract?.Properties.FirstOrDefault(found => NameOf(found) == info.Name);
            HasData = true;
            if (Describe(info, json) is { } member && !IsIgnored(member, json) && (withComputed || !member.IsComputed))
            {
                shape.Members.Add(member);
            }
            else
            {
                shape.Hidden.Add(info);
            }
        }
    }

    private static string? NameOf(JsonPropertyInfo json) => (json.AttributeProvider as MemberInfo)?.Name;

    // XmlSerializer fills a collection through its getter.
    private static bool IsFillable(Type type) =>
        typeof(IEnumerable).IsAssignableFrom(type) && XmlLists.FindAdd(type) is not null;

    /// <summary>In XmlSerializer's order: a base's members first, and fields before properties.</summary>
    private IEnumerable<MemberInfo> Candidates()
    {
        IEnumerable<MemberInfo> fields = shape.Type.GetFields(PublicInstance);
        IEnumerable<MemberInfo> properties = shape.Type.GetProperties(PublicInstance)
            .Where(property => property.GetMethod is { IsPublic: true } && property.GetIndexParameters() is []);
        IEnumerable<MemberInfo> included = contract?.Properties
            .Select(json => json.AttributeProvider)
            .OfType<MemberInfo>()
            .Where(member => member.IsDefined(typeof(JsonIncludeAttribute))) ?? [];
        return fields.Concat(properties).Concat(included).DistinctBy(member => member.Name);
    }

    private XmlMember? Describe(MemberInfo info, JsonPropertyInfo? json)
    {
        var property = info as PropertyInfo;
        var field = info as FieldInfo;
        Type type = property?.PropertyType ?? field!.FieldType;
        bool isPublic = field?.IsPublic ?? property!.GetMethod is { IsPublic: true };
        bool hasSetter = field is { IsInitOnly: false } || property?.SetMethod is not null;
        bool hasPublicSetter = isPublic && hasSetter && property?.SetMethod?.IsPublic != false;
        bool isPlain = hasPublicSetter || (isPublic && !hasSetter && IsFillable(type));
        bool canBeRead = isPlain || json?.Set is not null || json?.AssociatedParameter is not null;
        if (!canBeRead && (use != XmlUse.Write || json?.Get is null))
        {
            return null;
        }

        Func<object, object?> get = property is null ? field!.GetValue : property.GetValue;
        Action<object, object?> set = property is null ? field!.SetValue : property.SetValue;
        Func<object, object?, bool>? condition = use == XmlUse.Write ? JsonCondition(info, json) : null;
        return new XmlMember(info, type, get)
        {
            Set = hasPublicSetter ? set : json?.Set,
            IsPlain = isPlain && condition is null,
            IsComputed = !canBeRead && !hasSetter,
            IsRequired = use == XmlUse.ReadRequest && json is { IsRequired: true },
            ShouldWrite = Both(condition, XmlCondition(info.Name)),
        };
    }

    private static Func<object, object?, bool>? Both(Func<object, object?, bool>? json, Func<object, bool>? xml) =>
        xml is null ? json : (owner, value) => xml(owner) && json?.Invoke(owner, value) != false;

    // A contract modifier may hide a member in this way. The attribute's conditions only shorten JSON.
    private static Func<object, object?, bool>? JsonCondition(MemberInfo info, JsonPropertyInfo? json) =>
        info.IsDefined(typeof(JsonIgnoreAttribute)) || HasXmlAttribute(info) ? null : json?.ShouldSerialize;

    private Func<object, bool>? XmlCondition(string name)
    {
        if (shape.Type.GetMethod($"ShouldSerialize{name}", PublicInstance, []) is { } method)
        {
            return owner => method.Invoke(owner, null) is not false;
        }

        return shape.Type.GetMember($"{name}Specified", PublicInstance) switch
        {
            [PropertyInfo flag, ..] => owner => flag.GetValue(owner) is not false,
            [FieldInfo flag, ..] => owner => flag.GetValue(owner) is not false,
            _ => null,
        };
    }

    private bool IsIgnored(XmlMember member, JsonPropertyInfo? json)
    {
        if (use == XmlUse.ReadResponse || HasXmlAttribute(member.Info))
        {
            return false;
        }

        JsonIgnoreCondition oneWay =
            use == XmlUse.Write ? JsonIgnoreCondition.WhenWriting : JsonIgnoreCondition.WhenReading;
        JsonIgnoreCondition? condition = member.Info.GetCustomAttribute<JsonIgnoreAttribute>(inherit: false)?.Condition;
        if (condition == JsonIgnoreCondition.Always || condition == oneWay || IsIgnoredByNewtonsoft(member.Info))
        {
            return true;
        }

        // JSON passes over fields unless told otherwise, and XmlSerializer has always taken them.
        if (contract is null || member.Info is FieldInfo)
        {
            return false;
        }

        if (use == XmlUse.Write)
        {
            return json?.Get is null;
        }

        return json is null || (member.Set is not null && json is { Set: null, AssociatedParameter: null });
    }

    // In an MVC app that writes JSON with Newtonsoft's formatters, this is what keeps a secret.
    private static bool IsIgnoredByNewtonsoft(MemberInfo info) =>
        info.CustomAttributes.Any(found => found.AttributeType.FullName == "Newtonsoft.Json.JsonIgnoreAttribute");
}
