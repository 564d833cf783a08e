namespace TestSupport;

internal static class Allocations
{
    /// <summary>
    /// The first call may build static tables. The best of three rounds counts, since the runtime itself can allocate
    /// on this thread once, as when it compiles a method.
    /// </summary>
    public static void AssertNone(Action action)
    {
        action();
        long least = long.MaxValue;
        for (int round = 0; round < 3 && least > 0; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            action();
            action();
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        Assert.Equal(0, least);
    }
}
