using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using ResponseParsing.Internal.Streams;

namespace ResponseParsing.Internal;

/// <summary>Reads a body into memory, within a limit.</summary>
internal static class BodyLoader
{
    private const int FirstSize = 16 << 10;

    // One buffer doubles up to this size. Past it a body grows by blocks, so that a refusal never needs more memory
    // than the limit, and the pool never keeps a huge array.
    private const int BlockSize = 4 << 20;

    // Enough for any error document, and little enough to refuse an endless one at once.
    private const int ErrorBodySize = 1 << 20;

    public static BodyFault TimedOut(Exception cause) => BodyFault.Network(new TimeoutException("The Timeout of the client or the request passed before the body was read.", cause));

    /// <summary>Reads the start of a body that is wanted only for an error, and keeps it in the response.</summary>
    public static async ValueTask<ArraySegment<byte>> LoadForErrorAsync(HttpResponseMessage response, ReadPlan plan)
    {
        long limit = Math.Max(Math.Min(plan.Options.MaxBodySize, ErrorBodySize), plan.Options.MaxBodyTextSize);
        using LoadedBody loaded = await LoadAsync(response, limit, plan, forError: true).ConfigureAwait(false);
        loaded.KeepIn(response);
        return loaded.Detach();
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public static async ValueTask<LoadedBody> LoadAsync(HttpResponseMessage response, long limit, ReadPlan plan, bool forError = false)
    {
        HttpContent content = response.Content;
        if (content is BrokenContent broken)
        {
            return broken.Body;
        }

        string? codings = Labels.Raw(content.Headers, "Content-Encoding");
        long expected = codings is null && long.TryParse(Labels.Raw(content.Headers, "Content-Length"), NumberStyles.None, CultureInfo.InvariantCulture, out long stated) ? stated : -1;
        if (expected > limit && !forError)
        {
            // Unread, so a caller who holds the response can try again with a higher limit.
            return new LoadedBody(default, Pooled: false, TooLarge(limit)) { Consumed = plan.Ownership != Ownership.Caller };
        }

        Stream raw, stream;
        try
        {
            raw = await ContentStream.OpenRawAsync(content, plan.Token).ConfigureAwait(false);
            stream = codings is null ? raw : ContentStream.Decode(new ContentStream(raw), codings);
        }
        catch (Exception exception) when (AsFault(exception, plan) is { } fault)
        {
            return new LoadedBody(default, Pooled: false, fault);
        }

        // A content that can seek can be read again, but not once it is disposed with a response that we own.
        bool repeatable = raw.CanSeek && (plan.Ownership == Ownership.Caller || content is ByteArrayContent);
        try
        {
            LoadedBody loaded = await ReadAsync(stream, raw.CanSeek && codings is null ? raw.Length : expected, limit, plan).ConfigureAwait(false);
            return loaded with { Consumed = !repeatable, Fault = forError && loaded.Fault is { IsLimit: true } ? NotKept(limit) : loaded.Fault };
        }
        catch (OperationCanceledException exception) when (!repeatable)
        {
            new LoadedBody(default, Pooled: false, BodyFault.Network(exception)) { Consumed = true }.KeepIn(response);
            throw;
        }
        finally
        {
            if (stream != raw)
            {
                await stream.DisposeAsync().ConfigureAwait(false);
            }

            if (raw.CanSeek)
            {
                raw.Position = 0;
            }
        }
    }

    /// <summary>Reads a stream to its end. Throws only for the caller's cancellation.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public static async ValueTask<LoadedBody> ReadAsync(Stream stream, long expected, long limit, ReadPlan plan)
    {
        limit = Math.Min(limit, Array.MaxLength - 1);

        // One byte more than is expected, so that the read that finds the end needs no larger buffer.
        long size = expected < 0 ? FirstSize : Math.Min(expected, limit) + 1;
        bool pooled = size <= BlockSize;
        byte[] buffer = pooled ? ArrayPool<byte>.Shared.Rent((int)size) : GC.AllocateUninitializedArray<byte>((int)size);
        List<byte[]>? blocks = null;
        int filled = 0;
        long total = 0;
        BodyFault? fault = null;
        try
        {
            while (fault is null && await stream.ReadAsync(buffer.AsMemory(filled), plan.Token).ConfigureAwait(false) is > 0 and int read)
            {
                filled += read;
                total += read;
                if (total > limit)
                {
                    fault = TooLarge(limit);
                }
                else if (filled == buffer.Length && filled < BlockSize)
                {
                    buffer = PooledBuffer.Grow(buffer, filled);
                }
                else if (filled == buffer.Length)
                {
                    (blocks ??= []).Add(buffer);
                    (buffer, filled, pooled) = (GC.AllocateUninitializedArray<byte>(BlockSize), 0, false);
                }
            }
        }
        catch (Exception exception) when (AsFault(exception, plan) is { } found)
        {
            fault = found;
        }

        return blocks is null
            ? new LoadedBody(new(buffer, 0, filled), pooled, fault)
            : new LoadedBody(fault is null ? Join(blocks, buffer.AsSpan(0, filled), (int)total) : blocks[0], Pooled: false, fault);
    }

    private static BodyFault TooLarge(long limit) => BodyFault.Limit("The body's size in bytes", limit, nameof(ParseOptions.MaxBodySize));

    private static BodyFault NotKept(long limit) => new($"The first read of this response failed, and kept only {limit} bytes of its body.");

    private static BodyFault? AsFault(Exception exception, ReadPlan plan) =>
        plan.CallerToken.IsCancellationRequested && exception is OperationCanceledException ? null
        : exception is OperationCanceledException && plan.Token.IsCancellationRequested ? TimedOut(exception)
        : BodyFault.IsNetworkFailure(exception) ? BodyFault.Network(exception)
        : exception as BodyFault;

    private static byte[] Join(List<byte[]> blocks, ReadOnlySpan<byte> last, int total)
    {
        byte[] whole = GC.AllocateUninitializedArray<byte>(total);
        int offset = 0;
        foreach (byte[] block in blocks)
        {
            block.CopyTo(whole, offset);
            offset += block.Length;
        }

        last.CopyTo(whole.AsSpan(offset));
        return whole;
    }
}
