using ResponseParsing.Internal;

namespace ResponseParsing.Middleware.Internal;

/// <summary>What the handlers know of one request. It travels in the request's Options.</summary>
internal sealed class RequestSettings
{
    private static readonly HttpRequestOptionsKey<RequestSettings> Key = new("ResponseParsing.Middleware.RequestSettings");

    public string? Template { get; set; }

    public KeyValuePair<string, object?>[]? UrlValues { get; set; }

    public Uri? ExpandedUrl { get; set; }

    public bool? ThrowOnHttpError { get; set; }

    public TimeSpan? OwnTimeout { get; set; }

    public LogThreshold[]? OwnLogThresholds { get; set; }

    public MockAnswer? OwnMock { get; set; }

    /// <summary>What the rules handlers have applied so far; null if no rule matched.</summary>
    public AppliedRules? Rules { get; set; }

    public (HttpResponseMessage Response, object? Body)? Decoded { get; set; }

    public TimeSpan? Timeout => OwnTimeout ?? Rules?.Rule.Timeout;

    public LogThreshold[]? LogThresholds => OwnLogThresholds ?? Rules?.Rule.LogThresholds;

    public MockAnswer? Mock => OwnMock ?? Rules?.Rule.Mock;

    public static RequestSettings? Find(HttpRequestMessage? request) =>
        request is ParsedRequest own ? (RequestSettings?)own.HandlerSettings
        : request is not null && request.Options.TryGetValue(Key, out RequestSettings? settings) ? settings
        : null;

    public static RequestSettings For(HttpRequestMessage request)
    {
        ArgumentNullException.ThrowIfNull(request);
        if (Find(request) is not { } settings)
        {
            request.Options.Set(Key, settings = new RequestSettings());
            (request as ParsedRequest)?.HandlerSettings = settings;
        }

        return settings;
    }
}
