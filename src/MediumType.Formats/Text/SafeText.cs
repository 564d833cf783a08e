using System.Globalization;

namespace ResponseParsing.Internal;

/// <summary>Outside text, made fit for a message or a log.</summary>
internal static class SafeText
{
    private const int MaxLength = 500;

    /// <summary>A URL without its user info, query and fragment, which may hold secrets.</summary>
    public static string Url(Uri url) =>
        url.IsAbsoluteUri ? url.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped) : Line(url.OriginalString.Split('?', '#')[0]);

    public static string Request(HttpRequestMessage request) => Request(request.Method, request.RequestUri);

    public static string Request(HttpMethod method, Uri? url) => url is null ? method.Method : $"{method} {Url(url)}";

    /// <summary>One short line.</summary>
    public static string Line(string text) =>
        new string([.. text.Take(MaxLength).Select(c => char.IsControl(c) || char.GetUnicodeCategory(c) is UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator ? ' ' : c)])
        + (text.Length > MaxLength ? "..." : "");
}
