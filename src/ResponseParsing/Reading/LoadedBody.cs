using System.Buffers;
using System.Net.Http.Headers;
using ResponseParsing.Internal.Streams;

namespace ResponseParsing.Internal;

/// <summary>A body in memory; after a fault, as much of its start as was read. Disposing returns a pooled buffer.</summary>
internal sealed record LoadedBody(ArraySegment<byte> Bytes, bool Pooled, BodyFault? Fault) : IDisposable
{
    /// <summary>Whether the response's content has given these bytes up for good.</summary>
    public bool Consumed { get; init; }

    /// <summary>The unread rest of a body that was refused early, where its response's holder may yet want all of it.</summary>
    public Stream? Rest { get; init; }

    /// <summary>Disposes this, and gives the same body in an array that needs no disposing.</summary>
    public LoadedBody Detach()
    {
        LoadedBody lasting = this with { Bytes = LastingBytes(), Pooled = false };
        Dispose();
        return lasting;
    }

    /// <summary>Puts consumed bytes back as the response's content, so that it can be read again by any means.</summary>
    public void KeepIn(HttpResponseMessage response)
    {
        if (!Consumed)
        {
            return;
        }

        HttpContent old = response.Content;
        ArraySegment<byte> bytes = LastingBytes();
        HttpContent kept = Rest is not null ? new StreamContent(new ResumedStream(bytes, Rest, old))
            : Fault is not null ? new BrokenContent(Fault, bytes)
            : new ByteArrayContent(bytes.Array!, bytes.Offset, bytes.Count);
        bool wasEncoded = old.Headers.NonValidated.Contains("Content-Encoding");
        foreach ((string name, HeaderStringValues values) in old.Headers.NonValidated)
        {
            if (!(wasEncoded && name is ("Content-Encoding" or "Content-Length")))
            {
                foreach (string value in values)
                {
                    kept.Headers.TryAddWithoutValidation(name, value);
                }
            }
        }

        response.Content = kept;
        if (Rest is null)
        {
            old.Dispose();
        }
    }

    public void Dispose()
    {
        if (Pooled)
        {
            ArrayPool<byte>.Shared.Return(Bytes.Array!);
        }
    }

    private ArraySegment<byte> LastingBytes() => Pooled ? Bytes.ToArray() : Bytes;
}
