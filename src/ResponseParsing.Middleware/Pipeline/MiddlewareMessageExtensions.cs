using ResponseParsing.Middleware.Internal;

namespace ResponseParsing.Middleware;

/// <summary>Settings for one request, which travel in its Options and win over rules and a handler's defaults; and its decoded body.</summary>
public static class MiddlewareMessageExtensions
{
    /// <summary>What a <see cref="ResponseParsingHandler"/> decoded; null if it left the body alone.</summary>
    public static object? GetBody(this HttpResponseMessage response)
    {
        ArgumentNullException.ThrowIfNull(response);
        return RequestSettings.Find(response.RequestMessage)?.Decoded is var (decodedFrom, body) && decodedFrom == response ? body : null;
    }

    /// <summary>Sets the values from which a <see cref="UrlParametersHandler"/> fills this request's URL and query.</summary>
    public static HttpRequestMessage WithUrlValues(this HttpRequestMessage request, IEnumerable<KeyValuePair<string, object?>> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        RequestSettings.For(request).UrlValues = [.. values];
        return request;
    }

    /// <summary>Sets the time-out that a <see cref="UrlRulesHandler"/> gives this request.</summary>
    /// <exception cref="ArgumentException">The time is neither positive nor infinite.</exception>
    public static HttpRequestMessage WithTimeout(this HttpRequestMessage request, TimeSpan timeout)
    {
        RequestSettings.For(request).OwnTimeout = Durations.CheckedTimeout(timeout);
        return request;
    }

    /// <summary>Sets when a <see cref="RequestLoggingHandler"/> reports this request as still running.</summary>
    /// <exception cref="ArgumentException">A threshold's time is not positive.</exception>
    public static HttpRequestMessage WithLogThresholds(this HttpRequestMessage request, params IEnumerable<LogThreshold> thresholds)
    {
        RequestSettings.For(request).OwnLogThresholds = Durations.Checked(thresholds);
        return request;
    }

    /// <summary>Sets whether a <see cref="ResponseParsingHandler"/> throws for this request's error status.</summary>
    public static HttpRequestMessage WithThrowOnHttpError(this HttpRequestMessage request, bool throwOnHttpError = true)
    {
        RequestSettings.For(request).ThrowOnHttpError = throwOnHttpError;
        return request;
    }

    /// <summary>Answers this request in place of the network. The client must have at least one of this library's handlers.</summary>
    public static HttpRequestMessage WithMock(this HttpRequestMessage request, MockAnswer answer)
    {
        ArgumentNullException.ThrowIfNull(answer);
        RequestSettings.For(request).OwnMock = answer;
        return request;
    }
}
