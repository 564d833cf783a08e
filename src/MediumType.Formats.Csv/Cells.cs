using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace MediumTypes.Formats;

/// <summary>Turns a cell's text into the JSON value for its column.</summary>
/// <param name="culture">The file's culture, if it is known.</param>
/// <param name="mayGroupWithPoints">Whether the file is from a place where 1.234 may be a thousand and more.</param>
internal sealed class Cells(CultureInfo? culture, bool mayGroupWithPoints)
{
    private const int QuoteLength = 200;

    private static readonly SearchValues<byte> PlainNumber = SearchValues.Create("0123456789.-"u8);

    public static string Quote(string text) => text.Length <= QuoteLength ? text : $"{text[..QuoteLength]}...";

    public static FormatException Ambiguous(string cell, string one, string other) =>
        new($"'{Quote(cell)}' may be {one} or {other}. Set CsvFormat.Culture to settle it.");

    /// <exception cref="FormatException">The cell is ambiguous, or is empty and must not be.</exception>
    public void Write(Utf8JsonWriter json, CsvColumn column, ReadOnlySpan<byte> cell, bool isQuoted)
    {
        if (IsPlain(cell, column))
        {
            json.WriteStringValue(cell);
        }
        else if (column.Type == typeof(bool) && (cell.SequenceEqual("true"u8) || cell.SequenceEqual("false"u8)))
        {
            json.WriteBooleanValue(cell[0] == 't');
        }
        else
        {
            Write(json, column, Encoding.UTF8.GetString(cell), isQuoted);
        }
    }

    /// <summary>Whether the serializer can be given the cell as it is.</summary>
    private bool IsPlain(ReadOnlySpan<byte> cell, CsvColumn column) => !cell.IsEmpty && column.Kind switch
    {
        CellKind.Text => cell[0] != '\'',
        CellKind.Number when culture is null && !mayGroupWithPoints =>
            !cell.ContainsAnyExcept(PlainNumber) && cell.Count((byte)'.') < 2,
        CellKind.Integer or CellKind.Number => !cell.ContainsAnyExceptInRange((byte)'0', (byte)'9'),
        CellKind.Date or CellKind.DateAndTime or CellKind.DateAndOffset => SpreadsheetDates.IsIso(cell, column.Kind),
        _ => false,
    };

    private void Write(Utf8JsonWriter json, CsvColumn column, string cell, bool isQuoted)
    {
        cell = Formulas.Unguard(cell);
        if (column.Kind == CellKind.Text && (cell.Length > 0 || isQuoted || !column.TakesNull))
        {
            json.WriteStringValue(cell);
            return;
        }

        cell = cell.Trim();
        if (cell.Length == 0)
        {
            WriteEmpty(json, column);
        }
        else if (column.Kind is CellKind.Integer or CellKind.Number)
        {
            json.WriteStringValue(
                SpreadsheetNumbers.Normalise(cell, column.Kind == CellKind.Integer, culture, mayGroupWithPoints));
        }
        else if (column.Kind == CellKind.NumberedEnum
            && Enum.TryParse(column.Type, cell, ignoreCase: true, out object? member))
        {
            json.WriteRawValue(((Enum)member).ToString("D"));
        }
        else if (column.Kind is CellKind.Date or CellKind.DateAndTime or CellKind.DateAndOffset or CellKind.Time)
        {
            json.WriteStringValue(SpreadsheetDates.Normalise(cell, column.Kind, culture));
        }
        else if (column.Type == typeof(bool))
        {
            WriteBoolean(json, cell);
        }
        else
        {
            json.WriteStringValue(cell);
        }
    }

    private static void WriteEmpty(Utf8JsonWriter json, CsvColumn column)
    {
        if (!column.TakesNull)
        {
            throw new FormatException($"The cell is empty, and its {column.Type.Name} cannot be null.");
        }

        json.WriteNullValue();
    }

    private static void WriteBoolean(Utf8JsonWriter json, string cell)
    {
        if (bool.TryParse(cell, out bool flag))
        {
            json.WriteBooleanValue(flag);
        }
        else
        {
            json.WriteStringValue(cell);
        }
    }
}
