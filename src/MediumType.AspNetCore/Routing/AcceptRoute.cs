namespace MediumTypes.AspNetCore;

/// <summary>Endpoint metadata: the media types for which WhenAccepts routes here.</summary>
internal sealed class AcceptRoute(string[] mediaTypes)
{
    private static int _count;

    public string[] Offers { get; } =
        [.. new Negotiator(mediaTypes).Offers.Select(offer => MediumType.Parse(offer).ToString())];

    /// <summary>
    /// The order of mapping, which settles ties. The router's own order of equal candidates is not stable.
    /// </summary>
    public int Sequence { get; } = Interlocked.Increment(ref _count);
}
