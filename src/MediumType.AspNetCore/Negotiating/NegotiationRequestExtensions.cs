using MediumTypes.AspNetCore.Internal;

namespace MediumTypes.AspNetCore;

/// <summary>Negotiates by hand.</summary>
public static class NegotiationRequestExtensions
{
    /// <summary>
    /// Negotiates by the header that the negotiator reads (Accept, Accept-Language, Accept-Encoding or Accept-Charset),
    /// all its lines as one list, and adds that header to the response's Vary.
    /// </summary>
    public static Negotiation Negotiate(this HttpRequest request, HeaderNegotiator negotiator)
    {
        ArgumentNullException.ThrowIfNull(request);
        ArgumentNullException.ThrowIfNull(negotiator);
        VaryHeader.AddVary(request.HttpContext.Response, negotiator.HeaderName);
        return negotiator.Negotiate(VaryHeader.Joined(request.Headers[negotiator.HeaderName]));
    }
}
