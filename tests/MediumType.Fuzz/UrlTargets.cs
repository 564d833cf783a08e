using ResponseParsing.Middleware;
using static Fuzz.Rules;

namespace Fuzz;

internal static class UrlTargets
{
    /// <summary>The first line is a template, and the rest is the value of <c>{v}</c>.</summary>
    public static void Templates(byte[] input)
    {
        var (template, value) = TwoTexts(input);
        Must(Expand(template, value) is not { IsAbsoluteUri: true, IdnHost: null });
        if (Expand("https://h/a/{v}/b?c={v}#{v}", value) is { } url)
        {
            Must(url is { Host: "h", Segments: ["/", "a/", _, "b"] } && !url.Query.Contains('&'));
            Must(value.Any(char.IsSurrogate) || Uri.UnescapeDataString(url.Segments[2][..^1]) == value);
        }

        Must(Expand("https://{v}/p", value) is null or { UserInfo: "", PathAndQuery: "/p", Fragment: "" });
        Must(
            Expand("https://{v}.example/p", value) is not { } under
            || (under.IdnHost.EndsWith(".example", StringComparison.Ordinal) && under.IsDefaultPort));
    }

    /// <summary>The first line is a pattern, and the rest is a URL.</summary>
    public static void Patterns(byte[] input)
    {
        var (text, address) = TwoTexts(input);
        UrlPattern pattern;
        try
        {
            pattern = UrlPattern.Parse(text);
        }
        catch (FormatException exception)
        {
            Must(exception.Message.Contains("is not a URL pattern"));
            return;
        }

        if (Uri.TryCreate(address, UriKind.Absolute, out var url))
        {
            _ = pattern.IsMatch(url);
            Must(
                !UrlPattern.Parse("https://example.com*").IsMatch(url)
                || url.IdnHost.Equals("example.com", StringComparison.OrdinalIgnoreCase));
        }
    }

    private static Uri Expand(string template, string value)
    {
        try
        {
            return UrlTemplate.Expand(template, [new("v", value)]);
        }
        catch (ArgumentException exception)
        {
            Must(exception.Message.StartsWith("The URL template", StringComparison.Ordinal));
            return null;
        }
    }
}
