namespace TestSupport;

internal static class Patience
{
    /// <summary>Turns a hang into a failure. It is not a measure of speed.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromSeconds(60);
}
