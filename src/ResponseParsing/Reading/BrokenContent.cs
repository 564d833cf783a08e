using System.Net;

namespace ResponseParsing.Internal;

/// <summary>Stands for a body that was read in part, so that a second read fails as the first did and never sees only the rest.</summary>
internal sealed class BrokenContent(BodyFault fault, ArraySegment<byte> start) : HttpContent
{
    public LoadedBody Body => new(start, Pooled: false, fault);

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) => Task.FromException(fault);

    protected override bool TryComputeLength(out long length)
    {
        length = 0;
        return false;
    }
}
