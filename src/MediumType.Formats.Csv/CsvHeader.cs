using CsvHelper;

namespace MediumTypes.Formats;

/// <summary>A file's header, and what it shows.</summary>
/// <param name="Separator">The file's separator.</param>
/// <param name="Names">The header's cells.</param>
/// <param name="Columns">The column for each cell; null for one that no member has.</param>
/// <param name="Row">The header's row, from 1.</param>
internal sealed record CsvHeader(char Separator, string[] Names, CsvColumn?[] Columns, int Row)
{
    private const int MaxRowsAbove = 20;

    /// <summary>Whether a space follows each separator, as in a file that was typed by hand.</summary>
    public bool IsSpaced { get; private init; }

    private int Matches => Columns.Count(column => column is not null);

    /// <summary>Reads past a <c>sep=</c> line, titles and empty rows. Null if there is no text at all.</summary>
    /// <exception cref="BodyException">No row near the top names a member.</exception>
    public static async ValueTask<CsvHeader?> FindAsync(CsvSource source, CsvTable table, CsvDialect dialect)
    {
        char[] separators = dialect.Separators;
        string? first = null;
        for (int row = 1; await source.ReadRowAsync().ConfigureAwait(false) is { } line; row++)
        {
            if (row == 1 && line.Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', < '\x80' and var stated, ..])
            {
                separators = [stated];
                continue;
            }

            CsvHeader best = separators.Select(
                separator => Read(line, separator, row, table, dialect)).MaxBy(header => header.Matches)!;
            if (best.Matches > 0)
            {
                return best.Checked();
            }

            first ??= best.Names.Any(name => name.Length > 0) ? line.TrimEnd() : null;
            if (row > MaxRowsAbove)
            {
                first ??= "";
                break;
            }
        }

        if (first is null)
        {
            return null;
        }

        string names = string.Join(", ", table.Columns.Select(column => column.Name));
        throw new BodyException(
            $"The header '{Cells.Quote(first)}' matches no member of {table.Row.Type.Name}, which has {names}.");
    }

    private static CsvHeader Read(string line, char separator, int row, CsvTable table, CsvDialect dialect)
    {
        using var csv = CsvReader.FromText(line, dialect.ForReading(separator));
        string[] names =
        [
            .. Enumerable.Range(0, csv.Read() ? csv.FieldCount : 0)
            .Select(i => Formulas.Unguard(csv.GetString(i)).Trim()),
        ];
        bool isSpaced = names.Length > 1 && line.Split($"{separator} ").Length == names.Length;
        return new CsvHeader(separator, names, [.. names.Select(table.Find)], row) { IsSpaced = isSpaced };
    }

    private CsvHeader Checked()
    {
        string? twice =
            Columns.OfType<CsvColumn>().CountBy(column => column.Name).FirstOrDefault(name => name.Value > 1).Key;
        return twice is null
            ? this
            : throw new BodyException($"The header has two columns for '{Cells.Quote(twice)}'.") { Line = Row };
    }
}
