namespace Benchmarks.Reporting;

internal static class Units
{
    public static string Time(double nanoseconds) => nanoseconds switch
    {
        < 100 => $"{nanoseconds:0.0} ns",
        < 1e3 => $"{nanoseconds:0} ns",
        < 1e5 => $"{nanoseconds / 1e3:0.0#} µs",
        < 1e6 => $"{nanoseconds / 1e3:0} µs",
        _ => $"{nanoseconds / 1e6:0.0#} ms",
    };

    public static string Times(double ratio) => ratio < 2 ? $"{ratio:0.00}x" : $"{ratio:0.0}x";

    public static string Size(double bytes) => bytes < 1e4 ? $"{bytes:N0} B" : $"{bytes / 1e3:N0} KB";
}
