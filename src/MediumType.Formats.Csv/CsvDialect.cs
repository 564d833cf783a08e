using System.Globalization;
using CsvHelper;

namespace MediumTypes.Formats;

/// <summary>What a format's options and a body's label say about its syntax.</summary>
internal sealed record CsvDialect(
    CsvReaderOptions Reading, CsvWriterOptions Writing, CultureInfo? Culture, bool HasTabs)
{
    private const int BufferSize = 16 << 10;

    /// <summary>The separators that a file may have, the likeliest first.</summary>
    public char[] Separators => (Reading.Separator, HasTabs) switch
    {
        (_, true) => ['\t', ',', ';'],
        ({ } stated, _) => [stated],
        _ => [.. new[] { Writing.Separator, ',', ';', '\t', '|' }.Distinct()],
    };

    /// <summary>The header, formulas and empty rows are dealt with here, and not by CsvHelper.</summary>
    public CsvReaderOptions ForReading(char separator) => Reading with
    {
        Separator = separator,
        HasHeader = false,
        SkipEmptyLines = false,
        BufferSize = BufferSize,
    };

    /// <inheritdoc cref="ForReading"/>
    public CsvWriterOptions ForWriting() => Writing with
    {
        Separator = HasTabs ? '\t' : Writing.Separator,
        Injection = CsvInjection.None,
        BufferSize = BufferSize,
    };
}
