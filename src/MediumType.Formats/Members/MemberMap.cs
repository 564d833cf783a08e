using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace MediumTypes.Formats;

/// <summary>
/// Gives a format the members and names that JSON has for a type, so that a record, a naming policy and
/// <c>[JsonIgnore]</c> mean the same in every format. Keep one for each format: it holds what it has worked out.
/// </summary>
public sealed class MemberMap
{
    private readonly ConditionalWeakTable<JsonSerializerOptions, JsonSerializerOptions> _derived = [];

    /// <summary>Tells the format's own attributes, which bring in a member that JSON ignores.</summary>
    public Func<object, bool>? Includes { get; init; }

    /// <summary>Tells the format's own attributes that leave a member out.</summary>
    public Func<object, bool>? Excludes { get; init; }

    /// <summary>Gives the name that one of the format's own attributes sets, or null.</summary>
    public Func<object, string?>? Renames { get; init; }

    /// <summary>Whether JSON has a type as one string, number or Boolean, which fits a cell or a field.</summary>
    public static bool IsScalar(JsonTypeInfo contract)
    {
        ArgumentNullException.ThrowIfNull(contract);
        Type type = Nullable.GetUnderlyingType(contract.Type) ?? contract.Type;
        bool isUntyped = type == typeof(object) || type == typeof(JsonElement) || type == typeof(JsonDocument)
            || typeof(JsonNode).IsAssignableFrom(type);
        return contract.Kind == JsonTypeInfoKind.None && !isUntyped;
    }

    /// <summary>Reads a value from JSON that a format has made out of its own syntax.</summary>
    /// <exception cref="BodyException">A value does not fit its member, or the data sets no member at all.</exception>
    public static object? FromJson(ReadOnlySpan<byte> utf8Json, JsonTypeInfo contract)
    {
        ArgumentNullException.ThrowIfNull(contract);

        // An object without data is a true blank, such as one whose members are all null.
        if (utf8Json.Contains((byte)':') && JsonFill.FillsNothing(utf8Json, contract))
        {
            throw JsonFill.Fault(utf8Json, contract);
        }

        try
        {
            return JsonSerializer.Deserialize(utf8Json, contract);
        }
        catch (JsonException exception)
        {
            throw JsonErrors.Explain(exception, utf8Json, contract, isSendersText: false);
        }
    }

    /// <summary>
    /// The contract for a type, or null if JSON cannot hold it as data. It reads names in any case, and numbers,
    /// Booleans and enums from strings too.
    /// </summary>
    public JsonTypeInfo? GetContract(Type type, JsonSerializerOptions jsonOptions)
    {
        ArgumentNullException.ThrowIfNull(type);
        ArgumentNullException.ThrowIfNull(jsonOptions);
        if (!JsonFormat.IsData(type) || Sequences.AsyncItemType(type) is not null)
        {
            return null;
        }

        if (!_derived.TryGetValue(jsonOptions, out JsonSerializerOptions? options))
        {
            options = _derived.GetValue(jsonOptions, Derive);
        }

        return JsonSettings.FindTypeInfo(type, options);
    }

    private static void BringIn(JsonPropertyInfo member)
    {
        member.ShouldSerialize = null;
        switch (member.AttributeProvider)
        {
            case PropertyInfo property:
                member.Get = property.CanRead ? property.GetValue : null;
                member.Set = property.SetMethod is { IsPublic: true } ? property.SetValue : null;
                break;
            case FieldInfo field:
                member.Get = field.GetValue;
                member.Set = field.IsInitOnly ? null : field.SetValue;
                break;
        }
    }

    private JsonSerializerOptions Derive(JsonSerializerOptions json)
    {
        json = JsonSettings.Resolve(json);
        var options = new JsonSerializerOptions(json)
        {
            PropertyNameCaseInsensitive = true,
            WriteIndented = false,
            AllowOutOfOrderMetadataProperties = true,
            Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            NumberHandling =
                JsonNumberHandling.AllowReadingFromString | JsonNumberHandling.AllowNamedFloatingPointLiterals,
            TypeInfoResolver = json.TypeInfoResolver?.WithAddedModifier(ApplyAttributes),
        };
        TextConverters.AddTo(options);
        return JsonSettings.Resolve(options);
    }

    private void ApplyAttributes(JsonTypeInfo contract)
    {
        foreach (JsonPropertyInfo member in contract.Properties)
        {
            object[] attributes = member.AttributeProvider?.GetCustomAttributes(inherit: true) ?? [];
            if (Excludes is not null && attributes.Any(Excludes))
            {
                member.Get = null;
                member.Set = null;
                member.IsRequired = false;
                continue;
            }

            if (member is { Get: null, Set: null } && Includes is not null && attributes.Any(Includes))
            {
                BringIn(member);
            }

            if (Renames is not null
                && attributes.Select(Renames).FirstOrDefault(name => name is not null) is { } renamed)
            {
                member.Name = renamed;
            }
        }
    }
}
