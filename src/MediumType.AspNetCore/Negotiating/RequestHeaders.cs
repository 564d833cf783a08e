using Microsoft.Extensions.Primitives;

namespace MediumTypes.AspNetCore;

internal static class RequestHeaders
{
    /// <summary>Several lines of a header as one list (RFC 9110 5.3); null if it is absent.</summary>
    public static string? Join(StringValues lines) => lines.Count == 0 ? null : lines.ToString();

    public static string? Header(this HttpRequest request, string name) => Join(request.Headers[name]);

    /// <summary>
    /// Whether the method has no side effects, so that its handler may run before the request is refused.
    /// </summary>
    public static bool IsSafe(this HttpRequest request) =>
        HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method);
}
