using System.Buffers;
using System.Text;
using System.Text.Json;
using CsvHelper;

namespace MediumTypes.Formats;

/// <summary>Writes rows. Each is serialised as JSON first, so its cells are what JSON would have sent.</summary>
internal sealed class CsvRowWriter : IDisposable
{
    private const int BytesPerSend = 32 << 10;

    private readonly OutgoingBody _body;
    private readonly CsvTable _table;
    private readonly CsvDialect _dialect;
    private readonly CsvWriter _csv;
    private readonly ArrayBufferWriter<byte> _row = new();
    private readonly Utf8JsonWriter _json;
    private CsvColumn[]? _columns;
    private Range?[] _cells = [];
    private int _unsent;

    public CsvRowWriter(OutgoingBody body, CsvTable table, CsvDialect dialect)
    {
        _body = body;
        _table = table;
        _dialect = dialect;
        _csv = CsvWriter.Create(body.Stream, dialect.ForWriting());
        _json = new Utf8JsonWriter(
            _row, new JsonWriterOptions { Encoder = table.Row.Options.Encoder, SkipValidation = true });
    }

    public bool IsEmpty => _unsent == 0;

    public bool IsFull => _unsent >= BytesPerSend;

    /// <exception cref="NotSupportedException">The row is null, or has a value that no column can hold.</exception>
    public void Write(object? row)
    {
        _row.ResetWrittenCount();
        _json.Reset();
        JsonSerializer.Serialize(
            _json, row ?? throw new NotSupportedException("CSV cannot hold a row that is null."), _table.Row);
        _columns ??= WriteHeader();
        _unsent += _row.WrittenCount;

        // A row of nulls would read as an empty row, and be skipped. One pair of quotes marks it.
        int marked = FindCells(_columns)
            ? -1
            : Math.Max(Array.FindIndex(_columns, column => column.Kind != CellKind.Text), 0);
        for (int i = 0; i < _columns.Length; i++)
        {
            if (_cells[i] is { } cell)
            {
                WriteCell(_row.WrittenSpan[cell], _columns[i]);
            }
            else
            {
                _csv.WriteField("", i == marked ? CsvQuoting.Always : CsvQuoting.WhenNeeded);
            }
        }

        _csv.EndRecord();
    }

    public ValueTask SendAsync(CancellationToken cancellationToken)
    {
        Finish();
        return _body.FlushAsync(cancellationToken);
    }

    /// <summary>Hands over what is written. Even with no rows, that is a header.</summary>
    public void Finish()
    {
        _columns ??= WriteHeader();
        _csv.Flush();
        _unsent = 0;
    }

    public void Dispose()
    {
        _csv.Dispose();
        _json.Dispose();
    }

    private CsvColumn[] WriteHeader()
    {
        IEnumerable<CsvColumn> found = _table.IsDictionary && _row.WrittenCount > 0
            ? JsonElement.Parse(_row.WrittenSpan)
                .EnumerateObject()
                .Select(member => _table.Find(member.Name))
                .OfType<CsvColumn>()
            : _table.Columns.Where(column => column.IsWritten);
        CsvColumn[] columns = [.. found];
        if (columns.Length > 0)
        {
            _csv.WriteHeader([.. columns.Select(column => Formulas.Guard(column.Name))]);
        }

        _cells = new Range?[columns.Length];
        return columns;
    }

    /// <summary>Notes where each column's value lies in the row's JSON. False if all are null.</summary>
    private bool FindCells(CsvColumn[] columns)
    {
        Array.Clear(_cells);
        bool hasValue = false;
        var reader = new Utf8JsonReader(_row.WrittenSpan);
        reader.Read();
        for (int next = 0; reader.Read() && reader.TokenType == JsonTokenType.PropertyName; next++)
        {
            // The members come in the columns' order, but some may be left out.
            if (next >= columns.Length || !reader.ValueTextEquals(columns[next].Utf8Name))
            {
                string? name = reader.GetString();
                next = Array.FindIndex(columns, column => column.Name == name) is >= 0 and int found
                    ? found
                    : throw new NotSupportedException($"CSV cannot hold '{name}', which the first row does not have.");
            }

            if (reader.Read() && reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
            {
                throw new NotSupportedException($"CSV cannot hold the nested value of '{columns[next].Name}'.");
            }

            if (reader.TokenType != JsonTokenType.Null)
            {
                _cells[next] = (int)reader.TokenStartIndex..(int)reader.BytesConsumed;
                hasValue = true;
            }
        }

        return hasValue;
    }

    private void WriteCell(ReadOnlySpan<byte> json, CsvColumn column)
    {
        if (json is [(byte)'"', .. var text, _])
        {
            WriteText(json, text);
        }
        else if (column.Kind == CellKind.NumberedEnum)
        {
            _csv.WriteField(Enum.Parse(column.Type, Encoding.UTF8.GetString(json)).ToString());
        }
        else if (column.Kind == CellKind.Number && _dialect.Culture?.NumberFormat.NumberDecimalSeparator is { } mark)
        {
            _csv.WriteField(Encoding.UTF8.GetString(json).Replace(".", mark, StringComparison.Ordinal));
        }
        else
        {
            _csv.WriteField(json);
        }
    }

    private void WriteText(ReadOnlySpan<byte> json, ReadOnlySpan<byte> text)
    {
        if (text.IsEmpty)
        {
            // Quotes tell an empty string from null.
            _csv.WriteField("", CsvQuoting.Always);
        }
        else if (Formulas.MayConcern(text) || text.Contains((byte)'\\'))
        {
            var reader = new Utf8JsonReader(json);
            reader.Read();
            _csv.WriteField(
                Formulas.Guard(reader.GetString()!),
                text.Trim(" "u8).IsEmpty ? CsvQuoting.Always : _csv.Options.Quoting);
        }
        else
        {
            _csv.WriteField(text);
        }
    }
}
