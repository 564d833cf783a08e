using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace MediumTypes.AspNetCore.Internal;

/// <summary>The rules that results, the filter, routing and MVC share.</summary>
internal sealed partial class Chooser(IOptions<ContentNegotiationOptions> options, ILoggerFactory loggers)
{
    private readonly ContentNegotiationOptions _options = options.Value;
    private readonly ILogger _logger = loggers.CreateLogger("MediumTypes.AspNetCore");

    /// <summary>Whether WhenAccepts has routed any request. An app without it is spared a feature look-up for each response.</summary>
    public bool HasRouted { get; set; }

    /// <summary>The media type by which WhenAccepts routed a request, if it did.</summary>
    public string? RoutedType(HttpContext context) => HasRouted ? context.Features.Get<Admission>()?.RoutedType : null;

    /// <summary>Chooses an offer for a request, and marks its response as varying by Accept.</summary>
    public Verdict Choose(HttpContext context, Negotiator offers, bool log = true)
    {
        VaryHeader.AddVary(context.Response);
        string? accept = VaryHeader.Joined(context.Request.Headers.Accept);
        Negotiation choice = offers.Negotiate(accept);
        (int index, string rule) = choice switch
        {
            { ExceedsLimit: true } => (-1, "the header's size"),
            _ when _options.ServeFirstOfferToBrowsers && IsNavigation(accept) && !IsHtml(choice.Offer) => (0, nameof(_options.ServeFirstOfferToBrowsers)),
            { IsAcceptable: false } when _options.ServeFirstOfferWhenNoneFits => (0, nameof(_options.ServeFirstOfferWhenNoneFits)),
            _ => (choice.Index, "the Accept header"),
        };
        if (log && _logger.IsEnabled(LogLevel.Debug))
        {
            string reasons = offers.Explain(accept).Replace("\n", " | ", StringComparison.Ordinal);
            LogChoice(_logger, index < 0 ? "nothing" : offers.Offers[index], rule, reasons);
        }

        return new Verdict(index, choice.ExceedsLimit);
    }

    [LoggerMessage(2, LogLevel.Warning, "{Offer} cannot hold this value, so it is no longer offered for this response")]
    public partial void LogWithdrawn(string offer, Exception exception);

    // Every browser starts a navigation's header so. Sec-Fetch-Mode would need a Vary of its own, and is not sent over
    // plain HTTP.
    private static bool IsNavigation(string? accept) =>
        accept is not null && accept.StartsWith("text/html,", StringComparison.OrdinalIgnoreCase)
        && accept.Contains("application/xhtml+xml", StringComparison.OrdinalIgnoreCase) && accept.Contains("*/*", StringComparison.Ordinal);

    private static bool IsHtml(string? offer) => MediumType.TryParse(offer, out MediumType type) && type.Name is ("text/html" or "application/xhtml+xml");

    [LoggerMessage(1, LogLevel.Debug, "Chose {Offer} by {Rule}: {Reasons}", SkipEnabledCheck = true)]
    private static partial void LogChoice(ILogger logger, string offer, string rule, string reasons);
}

/// <summary>The offer to serve, or -1 to refuse.</summary>
internal readonly record struct Verdict(int Index, bool ExceedsLimit)
{
    public bool IsRefusal => Index < 0;
}
