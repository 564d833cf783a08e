namespace Stress;

/// <summary>Samples the live heap during a run, and fails if it grows.</summary>
internal sealed class HeapWatch
{
    private const double AllowedGrowthMiB = 8;

    private readonly List<double> _samples = [];

    public void Sample() => _samples.Add(GC.GetTotalMemory(forceFullCollection: true) / 1048576.0);

    public string Verdict()
    {
        string seen = FormattableString.Invariant($"live heap {_samples[0]:0.0} MiB at the first sample, {_samples[^1]:0.0} at the last, {_samples.Max():0.0} at most");
        return _samples.Max() - _samples[0] <= AllowedGrowthMiB ? seen : throw new InvalidOperationException($"Memory is not flat: {seen}");
    }
}
