namespace ResponseParsing.Internal;

/// <summary>A time-out that has started to run, and that needs a timer only once something has to wait.</summary>
internal sealed class Deadline(TimeProvider clock, TimeSpan timeout)
{
    private readonly long _started = clock.GetTimestamp();

    /// <summary>Cancels a source when the time is up, unless the timer is disposed first.</summary>
    public ITimer Cancel(CancellationTokenSource source) => clock.CreateTimer(
        static source => ((CancellationTokenSource)source!).Cancel(), source, TimeSpan.FromTicks(Math.Max(0, (timeout - clock.GetElapsedTime(_started)).Ticks)), Timeout.InfiniteTimeSpan);
}
