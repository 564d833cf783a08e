using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Xml;

namespace MediumTypes.Formats;

/// <summary>The part of XML that needs reflection. A trimmed app does without it.</summary>
internal interface IXmlObjects
{
    bool CanHold(Type type, XmlUse use, JsonSerializerOptions json);

    object? Read(XmlSource source, Type type, XmlUse use, JsonSerializerOptions json);

    void Write(XmlWriter writer, object value, Type declared, JsonSerializerOptions json);
}

/// <summary>Builds and keeps the model of each type.</summary>
[RequiresUnreferencedCode(RuntimeSupport.NeedsReflection)]
[RequiresDynamicCode(RuntimeSupport.NeedsReflection)]
internal sealed class XmlModels : IXmlObjects
{
    private static readonly ConditionalWeakTable<JsonSerializerOptions, Known> ByOptions = [];

    public bool CanHold(Type type, XmlUse use, JsonSerializerOptions json) => Find(type, type, use, json) is not null;

    public object? Read(XmlSource source, Type type, XmlUse use, JsonSerializerOptions json) =>
        Find(type, type, use, json)!.Read(source);

    public void Write(XmlWriter writer, object value, Type declared, JsonSerializerOptions json)
    {
        // A reader of the declared type expects its element, with xsi:type on it.
        Type type = value.GetType();
        bool isDerived = declared != typeof(object) && type.IsSubclassOf(declared) && Sequences.ItemType(type) is null;
        XmlModel model = (isDerived ? Find(declared, type, XmlUse.Write, json) : null)
            ?? Find(type, type, XmlUse.Write, json)
            ?? throw new NotSupportedException($"XML cannot hold a {TypeNames.Of(type)}.");
        model.Write(writer, value);
    }

    private static XmlModel? Find(Type root, Type derived, XmlUse use, JsonSerializerOptions json)
    {
        Known known = ByOptions.GetValue(json, static json => new Known(WithReflection(json)));
        return known.Models.GetOrAdd(
            (root, derived, use),
            static (key, options) => Build(key, options, withExtras: true) ?? Build(key, options, withExtras: false),
            known.Options);
    }

    // A generated context need not have the types that are only ever XML.
    private static JsonSerializerOptions WithReflection(JsonSerializerOptions json) => JsonSettings.Resolve(new(json)
    {
        TypeInfoResolver = JsonTypeInfoResolver.Combine(json.TypeInfoResolver, new DefaultJsonTypeInfoResolver()),
    });

    private static XmlModel? Build(
        (Type Root, Type Derived, XmlUse Use) key, JsonSerializerOptions json, bool withExtras)
    {
        // A sequence of objects maps, but then fails on whatever the objects really are.
        if (key.Use == XmlUse.Write && Sequences.ItemType(key.Root) == typeof(object))
        {
            return null;
        }

        try
        {
            return new XmlModel(new XmlTypeGraph(key.Root, key.Derived, key.Use, json, withExtras));
        }
        catch (Exception exception) when (exception is InvalidOperationException or NotSupportedException)
        {
            return null;
        }
    }

    private sealed record Known(JsonSerializerOptions Options)
    {
        public ConcurrentDictionary<(Type Root, Type Derived, XmlUse Use), XmlModel?> Models { get; } = new();
    }
}
