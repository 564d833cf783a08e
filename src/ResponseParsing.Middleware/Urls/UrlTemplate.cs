using ResponseParsing.Internal;
using ResponseParsing.Middleware.Internal;

namespace ResponseParsing.Middleware;

/// <summary>
/// URLs with <c>{name}</c> tokens. A value is encoded for its place, and formatted without regard to culture. Values
/// that no token uses go into the query: a list repeats its key, and null is left out. <c>{{</c> and <c>}}</c> are braces.
/// </summary>
public static class UrlTemplate
{
    private static readonly Uri Placeholder = new("needs-urlparametershandler://template");

    /// <summary>Fills a template, absolute or relative.</summary>
    /// <exception cref="ArgumentException">The template is malformed, a token has no value, or a value would leave its place.</exception>
    public static Uri Expand(string template, IEnumerable<KeyValuePair<string, object?>>? values = null)
    {
        ArgumentNullException.ThrowIfNull(template);
        return TemplateExpander.Expand(template, values is null ? [] : [.. values], []);
    }

    /// <summary>
    /// A request whose URL a <see cref="UrlParametersHandler"/> fills, from these values and then the client's defaults.
    /// Use it where the host has a token, which a <see cref="Uri"/> cannot hold.
    /// </summary>
    public static HttpRequestMessage CreateRequest(HttpMethod method, string template, IEnumerable<KeyValuePair<string, object?>>? values = null)
    {
        ArgumentNullException.ThrowIfNull(template);

        // HttpClient wants an absolute URL before any handler runs. This scheme cannot be sent, so without the handler
        // the request fails, and its error names what is missing. A relative template is a URL as it stands.
        bool isAbsolute = TemplateExpander.IsAbsolute(template);
        var request = new ParsedRequest(method, isAbsolute ? Placeholder : new Uri(template, UriKind.Relative));
        RequestSettings.For(request).Template = isAbsolute ? template : null;
        return request.WithUrlValues(values ?? []);
    }
}
