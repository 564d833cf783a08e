using System.Reflection;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace MediumTypes.Formats;

/// <summary>What a column's cells hold.</summary>
internal enum CellKind
{
    Text,
    Integer,
    Number,
    Date,
    DateAndTime,
    DateAndOffset,
    Time,

    /// <summary>An enum that JSON has as a number. A cell has its name.</summary>
    NumberedEnum,

    /// <summary>Anything else, which its converter reads from the cell's text.</summary>
    Other,
}

/// <summary>One column, and the member that it belongs to.</summary>
internal sealed class CsvColumn
{
    public CsvColumn(string name, JsonTypeInfo cell, JsonPropertyInfo? member)
    {
        Name = name;
        EncodedName = JsonEncodedText.Encode(name, cell.Options.Encoder);
        Utf8Name = Encoding.UTF8.GetBytes(name);
        LooseNames = [Loosely(name), Loosely((member?.AttributeProvider as MemberInfo)?.Name ?? name)];
        Type = cell.Type;
        Kind = IsStandard(member?.CustomConverter ?? cell.Converter) ? KindOf(cell, member) : CellKind.Other;
        IsWritten = member is not { Get: null } && member?.AttributeProvider?.GetCustomAttributes(inherit: false)
            .Any(found => found is JsonIgnoreAttribute { Condition: JsonIgnoreCondition.WhenWriting }) != true;
        IsRead = member is not { Set: null, AssociatedParameter: null };
        TakesNull = member?.IsSetNullable ?? Type != typeof(string);
    }

    public string Name { get; }

    public JsonEncodedText EncodedName { get; }

    public byte[] Utf8Name { get; }

    public string[] LooseNames { get; }

    /// <summary>The type of a cell that is not empty.</summary>
    public Type Type { get; }

    public CellKind Kind { get; }

    public bool IsWritten { get; }

    public bool IsRead { get; }

    public bool TakesNull { get; }

    /// <summary>A name without its case, spaces and punctuation, so that "Unit price" is "unitPrice".</summary>
    public static string Loosely(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private static bool IsStandard(JsonConverter converter) =>
        converter.GetType().Assembly == typeof(JsonSerializer).Assembly
        || converter.GetType().Assembly == typeof(MemberMap).Assembly;

    private static CellKind KindOf(JsonTypeInfo cell, JsonPropertyInfo? member)
    {
        Type type = cell.Type;
        if (type.IsEnum)
        {
            object example =
                Enum.ToObject(type, Enum.GetValuesAsUnderlyingType(type).Cast<object>().FirstOrDefault() ?? 0);
            bool isNumbered = member?.CustomConverter is null
                && JsonSerializer.SerializeToElement(example, cell).ValueKind == JsonValueKind.Number;
            return isNumbered ? CellKind.NumberedEnum : CellKind.Other;
        }

        return Type.GetTypeCode(type) switch
        {
            TypeCode.String or TypeCode.Char => CellKind.Text,
            >= TypeCode.SByte and <= TypeCode.UInt64 => CellKind.Integer,
            >= TypeCode.Single and <= TypeCode.Decimal => CellKind.Number,
            TypeCode.DateTime => CellKind.DateAndTime,
            _ when type == typeof(DateTimeOffset) => CellKind.DateAndOffset,
            _ when type == typeof(DateOnly) => CellKind.Date,
            _ when type == typeof(TimeOnly) => CellKind.Time,
            _ => CellKind.Other,
        };
    }
}
