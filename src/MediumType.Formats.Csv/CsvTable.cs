using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using CsvHelper;

namespace MediumTypes.Formats;

/// <summary>A type as CSV holds it.</summary>
/// <param name="Row">The contract of one row.</param>
/// <param name="List">The contract of the list; null if the value is a single row.</param>
/// <param name="Columns">The columns; none for a dictionary, whose keys are its columns.</param>
internal sealed record CsvTable(JsonTypeInfo Row, JsonTypeInfo? List, CsvColumn[] Columns)
{
    private static readonly MemberMap Members = new()
    {
        Includes = attribute => attribute is CsvColumnAttribute,
        Excludes = attribute => attribute is CsvIgnoreAttribute,
        Renames = attribute => (attribute as CsvColumnAttribute)?.Name,
    };

    private static readonly ConditionalWeakTable<JsonTypeInfo, CsvTable?> Known = [];

    public bool IsDictionary => Row.Kind == JsonTypeInfoKind.Dictionary;

    /// <summary>Null unless the type is a flat row, or a list of them.</summary>
    public static CsvTable? For(Type type, JsonSerializerOptions json) =>
        Members.GetContract(type, json) is { } contract ? Known.GetValue(contract, Build) : null;

    /// <summary>
    /// The column that a header names: by JSON's name or the member's, in any case and with any spacing.
    /// </summary>
    public CsvColumn? Find(string header)
    {
        if (IsDictionary)
        {
            return header.Length == 0 ? null : new CsvColumn(header, ContractOf(Row.ElementType!, Row)!, null);
        }

        string loose = CsvColumn.Loosely(header);
        return Array.Find(Columns, column => column.Name.Equals(header, StringComparison.OrdinalIgnoreCase))
            ?? Array.Find(Columns, column => loose.Length > 0 && column.LooseNames.Contains(loose));
    }

    private static JsonTypeInfo? ContractOf(Type type, JsonTypeInfo owner)
    {
        try
        {
            return owner.Options.TryGetTypeInfo(Nullable.GetUnderlyingType(type) ?? type, out JsonTypeInfo? found)
                ? found
                : null;
        }
        catch (Exception exception) when (exception is InvalidOperationException or NotSupportedException)
        {
            return null;
        }
    }

    private static CsvTable? Build(JsonTypeInfo contract)
    {
        JsonTypeInfo? list = contract.Kind == JsonTypeInfoKind.Enumerable ? contract : null;
        JsonTypeInfo? row = list is null ? contract : ContractOf(list.ElementType!, list);
        if (row is { Kind: JsonTypeInfoKind.Dictionary })
        {
            return ContractOf(row.ElementType!, row) is { } cell && MemberMap.IsScalar(cell)
                ? new CsvTable(row, list, [])
                : null;
        }

        if (row is not { Kind: JsonTypeInfoKind.Object, PolymorphismOptions: null })
        {
            return null;
        }

        List<CsvColumn> columns = [];
        foreach (JsonPropertyInfo member in row.Properties.Where(member => member is not { Get: null, Set: null }))
        {
            if (ContractOf(member.PropertyType, row) is not { } cell
                || !(MemberMap.IsScalar(cell) || member.CustomConverter is not null))
            {
                return null;
            }

            columns.Add(new CsvColumn(member.Name, cell, member));
        }

        return columns is [] ? null : new CsvTable(row, list, [.. columns]);
    }
}
