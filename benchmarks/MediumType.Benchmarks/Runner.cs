using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Exporters.Json;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using Perfolizer.Horology;

namespace Benchmarks;

internal static class Runner
{
    public const string Artifacts = "artifacts/benchmarks";

    public static int Run(string[] args, string target)
    {
        IConfig config = DefaultConfig.Instance
            .AddJob(
                Job.Default.WithIterationTime(TimeInterval.FromMilliseconds(200))
                    .WithWarmupCount(8)
                    .WithIterationCount(15)
                    .AsDefault())
            .AddDiagnoser(MemoryDiagnoser.Default)
            .AddColumn(StatisticColumn.Median)
            .AddExporter(JsonExporter.Brief)
            .WithBuildTimeout(TimeSpan.FromMinutes(10))
            .WithArtifactsPath(Path.Combine(Artifacts, target));
        var summaries = BenchmarkSwitcher.FromAssembly(typeof(Runner).Assembly).Run(args, config);
        return summaries.Any(
            summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success))
            ? 1
            : 0;
    }

    /// <summary>Stops a benchmark whose sides do not read the same facts.</summary>
    public static void MustAgree<T>(params T[] results)
    {
        if (results.Distinct().Count() != 1)
        {
            throw new InvalidOperationException($"The sides disagree: {string.Join(" | ", results)}");
        }
    }
}
