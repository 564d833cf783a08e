using System.Buffers;
using System.Collections;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using CsvHelper;

namespace MediumTypes.Formats;

/// <summary>
/// Reads rows as they arrive. Each becomes a JSON object, so it gets JSON's constructors and converters.
/// </summary>
internal sealed class CsvRowReader : IDisposable
{
    private readonly CsvSource _source;
    private readonly CsvTable _table;
    private readonly CsvHeader? _header;
    private readonly CsvReaderOptions _options;
    private readonly Cells _cells;
    private readonly ArrayBufferWriter<byte> _row = new();
    private readonly Utf8JsonWriter _json;
    private CsvReader _csv;
    private bool _endsInsideQuotes;

    private CsvRowReader(CsvSource source, CsvTable table, CsvHeader? header, CsvDialect dialect)
    {
        _source = source;
        _table = table;
        _header = header;
        _options = dialect.ForReading(header?.Separator ?? ',') with
        {
            OnMalformedRecord = Note,
            TrimWhitespace = dialect.Reading.TrimWhitespace ?? (header is { IsSpaced: true } ? true : null),
        };
        _csv = CsvReader.FromText("", _options);
        source.Separators = $"{_options.Separator}";
        Row = header?.Row ?? 0;
        _cells = new Cells(dialect.Culture, mayGroupWithPoints: header?.Separator == ';');
        _json = new Utf8JsonWriter(
            _row, new JsonWriterOptions { Encoder = table.Row.Options.Encoder, SkipValidation = true });
    }

    /// <summary>The current row's number, from 1, as a spreadsheet shows it.</summary>
    private long Row { get; set; }

    public static async ValueTask<CsvRowReader> OpenAsync(
        IncomingBody body, CsvTable table, CsvDialect dialect, CancellationToken token)
    {
        TextReader text = await body.OpenTextAsync(UnstatedCodePage.For(dialect.Culture), token).ConfigureAwait(false);
        var source = new CsvSource(text, dialect.Reading.Quote, body.MaxItemSize);
        return new CsvRowReader(
            source, table, await CsvHeader.FindAsync(source, table, dialect).ConfigureAwait(false), dialect);
    }

    /// <summary>Moves to the next row that is not empty.</summary>
    public async ValueTask<bool> MoveNextAsync()
    {
        while (_header is not null)
        {
            while (_csv.Read())
            {
                Row++;
                if (_endsInsideQuotes || !IsEmptyRow())
                {
                    return true;
                }
            }

            if (await _source.ReadRowsAsync().ConfigureAwait(false) is not { } rows)
            {
                break;
            }

            // CsvHelper takes one byte-order mark off the start, and a cell's own must stay.
            _csv.Dispose();
            _csv = CsvReader.FromText(rows.StartsWith('\uFEFF') ? "\uFEFF" + rows : rows, _options);
        }

        return false;
    }

    public object? ReadRow()
    {
        WriteRow();
        try
        {
            return MemberMap.FromJson(_row.WrittenSpan, _table.Row);
        }
        catch (BodyException fault)
        {
            int column = Array.FindIndex(
                _header!.Columns, found => fault.Path == $"$.{found?.Name}" || fault.Path == $"$['{found?.Name}']");
            throw Fault(column, fault.Message, fault.InnerException);
        }
    }

    /// <summary>The list of all rows, or the only row.</summary>
    public async ValueTask<object?> ReadAllAsync()
    {
        if (_table.List is not { } contract)
        {
            object? only = await MoveNextAsync().ConfigureAwait(false) ? ReadRow() : null;
            return await MoveNextAsync().ConfigureAwait(false)
                ? throw Fault(-1, "There is a second row, where one is expected. Read a list.")
                : only;
        }

        // For any other collection, the serializer is given the rows again as one array.
        IList? list = contract.Type.IsArray ? new List<object?>() : contract.CreateObject?.Invoke() as IList;
        var array = new ArrayBufferWriter<byte>();
        while (await MoveNextAsync().ConfigureAwait(false))
        {
            object? row = ReadRow();
            if (list?.Add(row) is null)
            {
                array.Write(array.WrittenCount == 0 ? "["u8 : ","u8);
                array.Write(_row.WrittenSpan);
            }
        }

        return Collect(contract, list, array);
    }

    public void Dispose()
    {
        _csv.Dispose();
        _json.Dispose();
    }

    private static object? Collect(JsonTypeInfo contract, IList? list, ArrayBufferWriter<byte> array)
    {
        if (list is null)
        {
            array.Write(array.WrittenCount == 0 ? "[]"u8 : "]"u8);
            return MemberMap.FromJson(array.WrittenSpan, contract);
        }

        if (!contract.Type.IsArray)
        {
            return list;
        }

        var rows = Array.CreateInstanceFromArrayType(contract.Type, list.Count);
        list.CopyTo(rows, 0);
        return rows;
    }

    private void Note(CsvMalformedRecord record) =>
        _endsInsideQuotes |= record.Reason == CsvMalformedReason.UnterminatedQuote;

    private bool IsBlank(int index) => _csv.GetSpan(index).Trim(" \t"u8).IsEmpty;

    private bool IsQuoted(int index) =>
        index < _csv.FieldCount && _csv.GetRawSpan(index).StartsWith((byte)_csv.Options.Quote);

    // Our own writer marks a row of nulls with one pair of quotes. A program that quotes every cell has more.
    private bool IsEmptyRow()
    {
        int quoted = 0;
        for (int i = 0; i < _csv.FieldCount; i++)
        {
            if (!IsBlank(i))
            {
                return false;
            }

            quoted += IsQuoted(i) ? 1 : 0;
        }

        bool hasOnlyText = Array.TrueForAll(_header!.Columns, column => column?.Kind == CellKind.Text);
        return quoted == 0 || (quoted > 1 && quoted == _csv.FieldCount && !hasOnlyText);
    }

    private void WriteRow()
    {
        CsvColumn?[] columns = _header!.Columns;
        if (_endsInsideQuotes)
        {
            throw Fault(-1, "A cell's quotes are not closed, so the body may be cut short.");
        }

        for (int i = columns.Length; i < _csv.FieldCount; i++)
        {
            if (!IsBlank(i))
            {
                throw Fault(
                    -1, $"It has more cells than the header. A cell with '{_header.Separator}' in it needs quotes.");
            }
        }

        _row.ResetWrittenCount();
        _json.Reset();
        _json.WriteStartObject();
        for (int i = 0; i < columns.Length; i++)
        {
            if (columns[i] is { IsRead: true } column)
            {
                WriteCell(i, column);
            }
        }

        _json.WriteEndObject();
        _json.Flush();
    }

    private void WriteCell(int index, CsvColumn column)
    {
        ReadOnlySpan<byte> cell = index < _csv.FieldCount ? _csv.GetSpan(index) : default;
        _json.WritePropertyName(column.EncodedName);
        try
        {
            _cells.Write(_json, column, cell, isQuoted: cell.IsEmpty && IsQuoted(index));
        }
        catch (FormatException exception)
        {
            throw Fault(index, exception.Message);
        }
    }

    private BodyException Fault(int column, string cause, Exception? inner = null)
    {
        string place = column < 0 ? $"row {Row}" : $"row {Row}, column '{Cells.Quote(_header!.Names[column])}'";
        return new BodyException($"In {place}: {cause}", inner) { Line = Row, Column = column < 0 ? null : column + 1 };
    }
}
