using Microsoft.AspNetCore.Diagnostics;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace MediumTypes.AspNetCore;

/// <summary>What settled a choice.</summary>
internal enum ChoiceRule
{
    AcceptHeader,
    HeaderSize,
    FormatParameter,
    ServeFirstOfferToBrowsers,
    ServeFirstOfferWhenNoneFits,
}

/// <summary>The offer to serve, or -1 to refuse.</summary>
internal readonly record struct Verdict(int Index, ChoiceRule Rule)
{
    public bool IsRefusal => Index < 0;
}

/// <summary>The rules that results, the filter, routing and MVC share.</summary>
internal sealed partial class Chooser(IOptions<ContentNegotiationOptions> options, ILoggerFactory loggers)
{
    private readonly ContentNegotiationOptions _options = options.Value;
    private readonly ILogger _logger = loggers.CreateLogger("MediumTypes.AspNetCore");

    /// <summary>
    /// Whether WhenAccepts has routed any request. An app without it is spared a feature look-up for each response.
    /// </summary>
    public bool HasRouted { get; set; }

    /// <summary>The same for the output cache.</summary>
    public bool HasCached { get; set; }

    /// <summary>Whether the response is an error already, or an error page is being run for it.</summary>
    public static bool IsAnsweringError(HttpContext context) =>
        context.Response.StatusCode >= 400
        || context.Features.Get<IExceptionHandlerFeature>() is not null
        || context.Features.Get<IStatusCodeReExecuteFeature>() is not null;

    /// <summary>Null if there is no offer.</summary>
    public Negotiator? NegotiatorFor(IEnumerable<string> offers) => offers.ToArray() is [_, ..] names
        ? new Negotiator(names) { IgnoreUnknownParameters = _options.IgnoreUnknownParameters }
        : null;

    /// <summary>The media type by which WhenAccepts routed a request, if it did.</summary>
    public MediumType? RoutedType(HttpContext context) => HasRouted ? Admission.Of(context)?.RoutedType : null;

    /// <summary>Chooses an offer for a response, and marks that as varying by Accept.</summary>
    public Verdict Choose(HttpContext context, Negotiator offers)
    {
        VaryHeader.Add(context.Response);
        Verdict verdict = Decide(context.Request, offers);
        if (HasCached)
        {
            context.Features.Get<CacheVariant>()?.Check(offers, verdict.Index);
        }

        if (_logger.IsEnabled(LogLevel.Debug))
        {
            string? accept = context.Request.Header("Accept");
            string reasons = offers.Explain(accept).Replace("\n", " | ", StringComparison.Ordinal);
            string rule = verdict.Rule == ChoiceRule.AcceptHeader ? "the Accept header" : verdict.Rule.ToString();
            LogChoice(_logger, verdict.IsRefusal ? "nothing" : offers.Offers[verdict.Index], rule, reasons);
        }

        return verdict;
    }

    /// <summary>The refusal for a request that none of the offers suits; null if one does.</summary>
    public Refusal? Precheck(HttpContext context, Negotiator offers) =>
        Decide(context.Request, offers).IsRefusal ? new Refusal(Choose(context, offers), offers.Offers) : null;

    /// <summary>The choice alone, with no mark on the response and no line in the log.</summary>
    public Verdict Decide(HttpRequest request, Negotiator offers)
    {
        Verdict verdict = FormatNamedBy(request) is { } name
            ? new Verdict(FormatNames.Find(name, offers.Offers), ChoiceRule.FormatParameter)
            : DecideByAccept(RequestHeaders.Join(request.Headers.Accept), offers);
        bool servesFirst =
            verdict.IsRefusal && verdict.Rule != ChoiceRule.HeaderSize && _options.ServeFirstOfferWhenNoneFits;
        return servesFirst ? new Verdict(0, ChoiceRule.ServeFirstOfferWhenNoneFits) : verdict;
    }

    /// <summary>The value of the app's FormatParameter, if the request has one.</summary>
    public string? FormatNamedBy(HttpRequest request) =>
        _options.FormatParameter is { } parameter && request.Query[parameter] is [.., { Length: > 0 } name]
            ? name
            : null;

    [LoggerMessage(2, LogLevel.Warning, "{Offer} cannot hold this value, so it is no longer offered for this response")]
    public partial void LogWithdrawn(string offer, Exception exception);

    // Every browser starts a navigation's header so. Sec-Fetch-Mode would need a Vary of its own, and is not sent over
    // plain HTTP.
    private static bool IsNavigation(string? accept) =>
        accept is not null
        && accept.StartsWith("text/html,", StringComparison.OrdinalIgnoreCase)
        && accept.Contains("application/xhtml+xml", StringComparison.OrdinalIgnoreCase)
        && accept.Contains("*/*", StringComparison.Ordinal);

    private static bool IsHtml(string? offer) =>
        MediumType.TryParse(offer, out MediumType type) && type.Name is ("text/html" or "application/xhtml+xml");

    [LoggerMessage(1, LogLevel.Debug, "Chose {Offer} by {Rule}: {Reasons}", SkipEnabledCheck = true)]
    private static partial void LogChoice(ILogger logger, string offer, string rule, string reasons);

    private Verdict DecideByAccept(string? accept, Negotiator offers)
    {
        Negotiation choice = offers.Negotiate(accept);
        if (choice.ExceedsLimit)
        {
            return new Verdict(-1, ChoiceRule.HeaderSize);
        }

        if (_options.ServeFirstOfferToBrowsers && IsNavigation(accept) && !IsHtml(choice.Offer))
        {
            return new Verdict(0, ChoiceRule.ServeFirstOfferToBrowsers);
        }

        return new Verdict(choice.Index, ChoiceRule.AcceptHeader);
    }
}
