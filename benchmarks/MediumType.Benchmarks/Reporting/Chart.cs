using System.Net;
using System.Text;
using Benchmarks.Races;

namespace Benchmarks.Reporting;

/// <summary>Bar charts, as SVG.</summary>
internal static class Chart
{
    private const int Width = 760;
    private const int Top = 44;
    private const int RowHeight = 26;

    public static string OfRatios(List<Outcome> outcomes) => Page(
        [.. outcomes.Select(outcome => outcome.Race.Work.Replace("`", "", StringComparison.Ordinal))],
        labelWidth: 290,
        ("Times as fast as the built-in way", [.. outcomes.Select(outcome => outcome.Ratio)], Units.Times));

    public static string OfFormats(List<Outcome> outcomes)
    {
        Outcome[] formats = [.. outcomes.Where(outcome => outcome.Race.BodySize > 0)];
        return Page(
            [.. formats.Select(outcome => outcome.Race.Work)],
            labelWidth: 110,
            ("Time for 1,000 orders", [.. formats.Select(outcome => outcome.Ours.Nanoseconds)], Units.Time),
            ("Bytes sent", [.. formats.Select(outcome => (double)outcome.Race.BodySize)], Units.Size));
    }

    private static string Page(
        string[] labels, int labelWidth, params (string Title, double[] Values, Func<double, string> Show)[] panels)
    {
        var svg = new StringBuilder();
        int height = Top + RowHeight * labels.Length + 10;
        Add($"""<svg xmlns="http://www.w3.org/2000/svg" width="{Width}" height="{height}" """ +
            """font-family="sans-serif" font-size="13" fill="#222">""");
        Add("""<rect width="100%" height="100%" fill="#fff"/>""");
        foreach ((int row, string label) in labels.Index())
        {
            AddText(labelWidth - 10, Top + row * RowHeight + 15, label, """ text-anchor="end" """);
        }

        int panelWidth = (Width - labelWidth) / panels.Length;
        foreach ((int index, (string title, double[] values, Func<double, string> show)) in panels.Index())
        {
            int left = labelWidth + index * panelWidth;
            double unit = (panelWidth - 75) / values.Max();
            AddText(left, 26, title, """ font-size="15" font-weight="bold" """);
            foreach ((int row, double value) in values.Index())
            {
                int top = Top + row * RowHeight;
                Add($"""<rect x="{left}" y="{top}" width="{value * unit:0.#}" height="20" fill="#2f6fb5"/>""");
                AddText(left + value * unit + 6, top + 15, show(value), "");
            }
        }

        return svg.Append("</svg>\n").ToString();

        void Add(string element) => svg.Append(element).Append('\n');

        void AddText(double x, int y, string text, string style) =>
            Add($"""<text x="{x:0.#}" y="{y}"{style.TrimEnd()}>{WebUtility.HtmlEncode(text)}</text>""");
    }
}
