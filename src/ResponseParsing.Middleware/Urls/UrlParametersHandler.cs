using System.Text.RegularExpressions;
using ResponseParsing.Middleware.Internal;

namespace ResponseParsing.Middleware;

/// <summary>Fills the <c>{name}</c> tokens of each request's URL, as <see cref="UrlTemplate"/> does.</summary>
/// <param name="defaults">The client's values. The request's own win, and only those can go into the query.</param>
public sealed partial class UrlParametersHandler(IEnumerable<KeyValuePair<string, object?>>? defaults = null) : MiddlewareHandler
{
    private readonly KeyValuePair<string, object?>[] _defaults = [.. defaults ?? []];

    /// <inheritdoc/>
    /// <exception cref="ArgumentException">A token has no value, or a value would leave its place.</exception>
    protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        var settings = RequestSettings.Find(request);

        // The original text keeps a token's braces apart from an escaped %7B. A URL without values or a token is left
        // alone, whatever other braces it has.
        string? template = settings?.Template ?? request.RequestUri?.OriginalString;
        if (template is not null && (settings?.UrlValues is not null || Token().IsMatch(template)))
        {
            // A retry sends the same request again, by which time its URL is filled, or even redirected.
            settings ??= RequestSettings.For(request);
            request.RequestUri = settings.ExpandedUrl ??= TemplateExpander.Expand(template, settings.UrlValues ?? [], _defaults);
        }

        return NextAsync(request, cancellationToken);
    }

    [GeneratedRegex(@"\{[\w.-]+\}")]
    private static partial Regex Token();
}
