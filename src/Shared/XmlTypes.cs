using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Xml.Serialization;

namespace MediumTypes.Shared;

/// <summary>Says which types XmlSerializer can map, without the cost of generating a serializer.</summary>
internal static class XmlTypes
{
    public const string NeedsReflection = "XmlSerializer reflects over the types that it reads and writes.";

    private static readonly ConcurrentDictionary<Type, bool> Known = new();

    [RequiresUnreferencedCode(NeedsReflection)]
    [RequiresDynamicCode(NeedsReflection)]
    public static bool CanMap(Type type) => Known.GetOrAdd(type, Import);

    [RequiresUnreferencedCode(NeedsReflection)]
    [RequiresDynamicCode(NeedsReflection)]
    private static bool Import(Type type)
    {
        // JsonElement would map, to an empty element.
        if (type.Assembly == typeof(JsonElement).Assembly)
        {
            return false;
        }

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
}
