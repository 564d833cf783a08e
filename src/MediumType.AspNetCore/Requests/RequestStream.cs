namespace MediumTypes.AspNetCore;

/// <summary>A request's body, which fails past a limit. Disposing it leaves the server's stream open.</summary>
internal sealed class RequestStream(Stream source, long limit) : ReadOnlyStream
{
    private long _length;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        int read = await source.ReadAsync(buffer, cancellationToken);
        _length += read;
        return _length > limit ? throw BodyException.BodyTooLarge(limit) : read;
    }
}
