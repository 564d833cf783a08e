using ResponseParsing;

namespace PetClient;

/// <summary>
/// Draws a transfer on one line of the console. It draws at once, where Progress&lt;T&gt; would queue.
/// </summary>
public sealed class ProgressBar : IProgress<TransferProgress>
{
    private const int Width = 30;

    private long _drawn = -1;

    public void Report(TransferProgress value)
    {
        // Without a total, the bar stays empty and only the count moves.
        long filled = value.Total > 0 ? Width * value.Bytes / value.Total.Value : 0;
        if (filled != _drawn || value.Total is null)
        {
            _drawn = filled;
            Console.Write($"\rPhoto:  [{new string('#', (int)filled),-Width}] {value.Bytes / 1024} KiB");
        }
    }
}
