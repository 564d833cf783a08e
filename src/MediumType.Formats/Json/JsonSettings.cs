using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace ResponseParsing.Internal;

/// <summary>Finds the serializer options for a read, and uses reflection only where the app has left it on.</summary>
internal static class JsonSettings
{
    private const string Guarded = "Reflection is used only under JsonSerializer.IsReflectionEnabledByDefault, which trimming turns off.";

    private static readonly JsonSerializerOptions Web = new(JsonSerializerDefaults.Web);
    private static readonly ConditionalWeakTable<JsonSerializerOptions, ConcurrentDictionary<int, JsonSerializerOptions>> ByDepth = [];

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = Guarded)]
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = Guarded)]
    public static JsonSerializerOptions Resolve(JsonSerializerOptions? options)
    {
        options ??= Web;
        if (!options.IsReadOnly)
        {
            if (JsonSerializer.IsReflectionEnabledByDefault)
            {
                options.MakeReadOnly(populateMissingResolver: true);
            }
            else if (options.TypeInfoResolver is not null)
            {
                options.MakeReadOnly();
            }
        }

        return options;
    }

    /// <summary>A value as JSON. Written as an object, and not as its own type, it keeps the discriminator of a polymorphic base.</summary>
    public static byte[] Serialize(object? value, ParseOptions? options) => JsonSerializer.SerializeToUtf8Bytes(value, Resolve(options?.JsonOptions).GetTypeInfo(typeof(object)));

    public static JsonSerializerOptions For(ParseOptions options, JsonTypeInfo? given)
    {
        JsonSerializerOptions json = given?.Options ?? Resolve(options.JsonOptions);
        return options.JsonDepthOverride is not { } depth || depth == json.MaxDepth
            ? json
            : ByDepth.GetOrCreateValue(json).GetOrAdd(depth, static (depth, json) => Resolve(new JsonSerializerOptions(json) { MaxDepth = depth }), json);
    }

    public static JsonTypeInfo TypeInfo(Type type, JsonSerializerOptions json, JsonTypeInfo? given) =>
        given?.Type == type && given.Options == json ? given
        : json.TryGetTypeInfo(type, out JsonTypeInfo? found) ? found
        : throw new BodyFault("There is no JSON metadata for that type. Pass its JsonTypeInfo, or set ParseOptions.JsonOptions to the options of a JsonSerializerContext that has it.");
}
