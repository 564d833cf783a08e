using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Field = System.Collections.Generic.KeyValuePair<string, string>;

namespace MediumTypes.Formats;

/// <summary>
/// A URL-encoded form: pairs, or an object or a dictionary whose values are scalars or lists of them.
/// </summary>
internal sealed class FormFormat() : BodyFormat("application/x-www-form-urlencoded")
{
    private static readonly MemberMap Members = new();

    /// <summary>Whether a type asks for the fields themselves, in their order.</summary>
    public static bool IsPairs(Type type) => type == typeof(Field[]) || type.IsAssignableFrom(typeof(List<Field>));

    internal override bool CanRead(Type type, ReadSettings settings) =>
        IsPairs(type) || IsStringDictionary(type) || HasFlatContract(type, JsonOptionsOver(settings.JsonOptions));

    protected internal override bool CanHold(Type type, JsonSerializerOptions jsonOptions) =>
        typeof(IEnumerable<Field>).IsAssignableFrom(type) || HasFlatContract(type, jsonOptions);

    protected internal override ValueTask<object?> ReadAsync(
        IncomingBody body, Type type, CancellationToken cancellationToken)
    {
        List<Field> fields = FormFields.Parse(body.Buffer.Bytes, body.MediaType, body.Settings);
        if (IsPairs(type))
        {
            return new(type.IsArray ? fields.ToArray() : fields);
        }

        // This needs no JSON metadata, and so works in any Native AOT app.
        if (IsStringDictionary(type))
        {
            return new(
                fields.GroupBy(
                    field => field.Key, field => field.Value).ToDictionary(same => same.Key, FormJson.OnlyValue));
        }

        JsonTypeInfo contract = Members.GetContract(type, body.JsonOptions)!;
        return new(MemberMap.FromJson(FormJson.FromFields(fields, contract), contract));
    }

    protected internal override ValueTask WriteAsync(
        OutgoingBody body, object value, Type type, CancellationToken cancellationToken)
    {
        IEnumerable<Field> fields = value as IEnumerable<Field>
            ?? FormJson.ToFields(
                JsonSerializer.SerializeToElement(value, Members.GetContract(type, body.JsonOptions)!));
        body.Write(FormFields.Format(fields));
        return ValueTask.CompletedTask;
    }

    private static bool IsStringDictionary(Type type) =>
        type == typeof(Dictionary<string, string>) || type == typeof(IDictionary<string, string>)
        || type == typeof(IReadOnlyDictionary<string, string>);

    private static bool HasFlatContract(Type type, JsonSerializerOptions json)
    {
        JsonTypeInfo? contract = Members.GetContract(type, json);
        if (contract?.Kind == JsonTypeInfoKind.Dictionary)
        {
            return contract.ElementType == typeof(object) || FitsField(contract.ElementType!, contract.Options);
        }

        JsonPropertyInfo[] members = contract is { Kind: JsonTypeInfoKind.Object, PolymorphismOptions: null }
            ?
            [
                .. contract.Properties.Where(
                    member => member is not ({ Get: null, Set: null } or { IsExtensionData: true })),
            ]
            : [];
        return members.Length > 0
            && members.All(
                member => member.CustomConverter is not null || FitsField(member.PropertyType, member.Options));
    }

    private static bool FitsField(Type type, JsonSerializerOptions options)
    {
        JsonTypeInfo? contract = JsonSettings.FindTypeInfo(type, options);
        if (contract?.Kind == JsonTypeInfoKind.Enumerable)
        {
            contract = JsonSettings.FindTypeInfo(contract.ElementType!, options);
        }

        return contract is not null && MemberMap.IsScalar(contract);
    }
}
