using System.Buffers;
using System.Globalization;
using System.Net.Http.Headers;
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
        LoadedBody loaded = (await LoadAsync(response, limit, plan, readsOversized: true).ConfigureAwait(false)).Detach();
        (loaded.Fault is { IsLimit: true } ? loaded with { Fault = NotKept(limit) } : loaded).KeepIn(response);
        return loaded.Bytes;
    }

    public static ValueTask<LoadedBody> LoadAsync(HttpResponseMessage response, long limit, ReadPlan plan, bool readsOversized = false)
    {
        HttpContent content = response.Content;
        if (content is BrokenContent broken)
        {
            return new(broken.Body);
        }

        (string? codings, long expected) = ReadFraming(content.Headers);
        if (expected > limit && !readsOversized)
        {
            // Unread, so a caller who holds the response can try again with a higher limit.
            return new(new LoadedBody(default, Pooled: false, TooLarge(limit)) { Consumed = plan.Ownership != Ownership.Caller });
        }

        // The usual body: plain bytes that come straight from a connection.
        Task<Stream> opening = content.ReadAsStreamAsync(plan.Token);
        return codings is null && opening.IsCompletedSuccessfully && opening.Result is { CanRead: true, CanSeek: false } stream
            ? ReadAsync(stream, expected, limit, plan, consumes: response)
            : OpenAndReadAsync(response, opening, codings, expected, limit, plan);
    }

    /// <summary>Reads a stream to its end. Throws only for the caller's cancellation.</summary>
    /// <param name="stream">The stream.</param>
    /// <param name="expected">Its length, or -1.</param>
    /// <param name="limit">The most bytes to take.</param>
    /// <param name="plan">The tokens.</param>
    /// <param name="consumes">The response that cannot give these bytes a second time, if there is one.</param>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public static async ValueTask<LoadedBody> ReadAsync(Stream stream, long expected, long limit, ReadPlan plan, HttpResponseMessage? consumes = null)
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
        catch (OperationCanceledException exception) when (consumes is not null)
        {
            new LoadedBody(default, Pooled: false, BodyFault.Network(exception)) { Consumed = true }.KeepIn(consumes);
            throw;
        }

        ArraySegment<byte> bytes = blocks is null ? new ArraySegment<byte>(buffer, 0, filled) : fault is null ? Join(blocks, buffer.AsSpan(0, filled), (int)total) : blocks[0];
        bool resumable = consumes is not null && plan.Ownership == Ownership.Caller && fault is { IsLimit: true } && blocks is null;
        return new LoadedBody(bytes, pooled, fault) { Consumed = consumes is not null, Rest = resumable ? stream : null };
    }

    /// <summary>The Content-Encoding, and the length of the decoded body or -1.</summary>
    private static (string? Codings, long Expected) ReadFraming(HttpContentHeaders headers)
    {
        // One walk over a few headers costs less than two look-ups by name. Known names come in their standard case.
        long expected = -1;
        foreach ((string name, HeaderStringValues values) in headers.NonValidated)
        {
            if (name == "Content-Encoding")
            {
                return (values.ToString(), -1);
            }

            if (name == "Content-Length" && long.TryParse(values.ToString(), NumberStyles.None, CultureInfo.InvariantCulture, out long stated))
            {
                expected = stated;
            }
        }

        return (null, expected);
    }

    private static async ValueTask<LoadedBody> OpenAndReadAsync(HttpResponseMessage response, Task<Stream> opening, string? codings, long expected, long limit, ReadPlan plan)
    {
        Stream raw, stream;
        try
        {
            raw = await ContentStream.OpenRawAsync(response.Content, opening, plan.Token).ConfigureAwait(false);
            stream = codings is null ? raw : ContentStream.Decode(new ContentStream(raw), codings);
        }
        catch (Exception exception) when (AsFault(exception, plan) is { } fault)
        {
            return new LoadedBody(default, Pooled: false, fault);
        }

        // A content that can seek can be read again, but not once it is disposed with a response that we own.
        bool repeatable = raw.CanSeek && (plan.Ownership == Ownership.Caller || response.Content is ByteArrayContent);
        LoadedBody? loaded = null;
        try
        {
            return loaded = await ReadAsync(stream, raw.CanSeek && codings is null ? raw.Length : expected, limit, plan, repeatable ? null : response).ConfigureAwait(false);
        }
        finally
        {
            if (stream != raw && loaded?.Rest is null)
            {
                await stream.DisposeAsync().ConfigureAwait(false);
            }

            if (raw.CanSeek)
            {
                raw.Position = 0;
            }
        }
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
