using System.Net;

namespace Benchmarks.Reporting;

/// <summary>A bar chart of the ratios, as SVG.</summary>
internal static class Chart
{
    private const int Left = 250, Top = 44, RowHeight = 28, BarRoom = 440;

    public static string Draw(Comparison[] comparisons)
    {
        double unit = BarRoom / comparisons.Max(comparison => comparison.Ratio);
        int bottom = Top + RowHeight * comparisons.Length;
        IEnumerable<string> bars = comparisons.Select((comparison, row) => FormattableString.Invariant($"""
              <text x="{Left - 10}" y="{Top + row * RowHeight + 15}" text-anchor="end">{WebUtility.HtmlEncode(comparison.Work)}</text>
              <rect x="{Left}" y="{Top + row * RowHeight}" width="{comparison.Ratio * unit:0.#}" height="20" fill="#2f6fb5"/>
              <text x="{Left + Math.Max(comparison.Ratio, 1) * unit + 6:0.#}" y="{Top + row * RowHeight + 15}">{Report.Times(comparison.Ratio)}</text>
            """));
        return FormattableString.Invariant($"""
            <svg xmlns="http://www.w3.org/2000/svg" width="760" height="{bottom + 26}" font-family="sans-serif" font-size="13" fill="#222">
              <rect width="100%" height="100%" fill="#fff"/>
              <text x="{Left}" y="26" font-size="15" font-weight="bold">Times as fast as the fastest peer</text>
            {string.Join('\n', bars)}
              <path d="M{Left + unit:0.#} {Top - 4}V{bottom}" stroke="#c2571a" stroke-dasharray="3 3"/>
              <text x="{Left + unit:0.#}" y="{bottom + 15}" text-anchor="middle" fill="#c2571a">the peer</text>
            </svg>

            """);
    }
}
