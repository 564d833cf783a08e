using System.Buffers;
using System.Net.Http.Headers;

namespace ResponseParsing.Internal;

/// <summary>A body in memory; after a fault, as much of its start as was read. Disposing returns a pooled buffer.</summary>
internal readonly record struct LoadedBody(ArraySegment<byte> Bytes, bool Pooled, BodyFault? Fault) : IDisposable
{
    /// <summary>Whether the response's content has given these bytes up for good.</summary>
    public bool Consumed { get; init; }

    /// <summary>The bytes in an array that outlives this.</summary>
    public ArraySegment<byte> Detach() => Pooled ? Bytes.ToArray() : Bytes;

    /// <summary>Puts consumed bytes back as the response's content, so that it can be read again by any means.</summary>
    public void KeepIn(HttpResponseMessage response)
    {
        if (!Consumed)
        {
            return;
        }

        HttpContent old = response.Content;
        ArraySegment<byte> bytes = Detach();
        HttpContent kept = Fault is null ? new ByteArrayContent(bytes.Array!, bytes.Offset, bytes.Count) : new BrokenContent(Fault, bytes);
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
        old.Dispose();
    }

    public void Dispose()
    {
        if (Pooled)
        {
            ArrayPool<byte>.Shared.Return(Bytes.Array!);
        }
    }
}
