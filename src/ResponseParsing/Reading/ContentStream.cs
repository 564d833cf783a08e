namespace ResponseParsing.Internal.Streams;

/// <summary>
/// A content's stream, with network failures marked as such. A buffered content's stream is shared with its other
/// readers, so it is left open and at its start.
/// </summary>
internal sealed class ContentStream(Stream raw, HttpResponseMessage? owned = null) : ReadOnlyStream
{
    private const int MaxCodings = 3;

    private long _position;

    /// <summary>Opens a body to be read as it arrives. Disposing the stream releases the connection.</summary>
    public static async ValueTask<(Stream? Stream, ResponseError? Error)> TryOpenAsync(HttpResponseMessage response, Type target, ReadPlan plan)
    {
        try
        {
            HttpContent content = response.Content is BrokenContent broken ? throw broken.Body.Fault! : response.Content;
            Stream raw = await OpenRawAsync(content, content.ReadAsStreamAsync(plan.Token), plan.Token).ConfigureAwait(false);
            var stream = new ContentStream(raw, plan.Ownership == Ownership.Caller || raw is MemoryStream ? null : response);
            return (Decode(stream, ResponseLabel.Raw(content.Headers, "Content-Encoding") ?? ""), null);
        }
        catch (Exception exception) when (exception is BodyFault || BodyFault.IsNetworkFailure(exception))
        {
            return (null, ErrorFactory.OfFault(exception as BodyFault ?? BodyFault.Network(exception), response, ResponseLabel.Received(response), target, plan.Options, default));
        }
    }

    public static async ValueTask<Stream> OpenRawAsync(HttpContent content, Task<Stream> opening, CancellationToken cancellationToken)
    {
        Stream raw = await opening.ConfigureAwait(false);
        if (raw.CanSeek)
        {
            raw.Position = 0;
        }

        // A content gives the same stream to everyone, and ReadFromJsonAsync closes it. A buffered one still has its bytes.
        return raw.CanRead ? raw : new MemoryStream(await content.ReadAsByteArrayAsync(cancellationToken).ConfigureAwait(false), writable: false);
    }

    /// <summary>Undoes each content coding, the last applied first.</summary>
    public static Stream Decode(Stream stream, string contentEncoding)
    {
        // Some servers put "none", "binary" or a charset here, and send the body as it is.
        string[] codings = [.. contentEncoding.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Where(coding => coding is not ("identity" or "none" or "binary") && Charsets.Find(coding) is null)];
        if (codings.Length > MaxCodings || !codings.All(DecompressingStream.Supports))
        {
            throw new BodyFault($"The Content-Encoding '{contentEncoding}' is not supported: up to {MaxCodings} of gzip, deflate and br are.");
        }

        return Enumerable.Reverse(codings).Aggregate(stream, (inner, coding) => new DecompressingStream(inner, coding));
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        try
        {
            if (!raw.CanSeek)
            {
                return await raw.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
            }

            raw.Position = _position;
            int read = await raw.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
            _position += read;
            raw.Position = 0;
            return read;
        }
        catch (Exception exception) when (BodyFault.IsNetworkFailure(exception))
        {
            throw BodyFault.Network(exception);
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (!raw.CanSeek)
        {
            raw.Dispose();
        }

        owned?.Dispose();
        base.Dispose(disposing);
    }
}
