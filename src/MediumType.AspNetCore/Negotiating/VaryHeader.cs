using Microsoft.Extensions.Primitives;

namespace MediumTypes.AspNetCore.Internal;

internal static class VaryHeader
{
    /// <summary>Several lines of a header as one list (RFC 9110 5.3); null if it is absent.</summary>
    public static string? Joined(StringValues lines) => lines.Count == 0 ? null : lines.ToString();

    /// <summary>Adds a name to Vary, unless it is there or Vary is <c>*</c>.</summary>
    public static void AddVary(HttpResponse response, string name = "Accept")
    {
        IHeaderDictionary headers = response.Headers;
        string listed = headers.Vary.ToString();
        if (listed.Length > 0)
        {
            foreach (ReadOnlySpan<char> entry in MediumType.Split(listed))
            {
                if (entry is "*" || entry.Equals(name, StringComparison.OrdinalIgnoreCase))
                {
                    return;
                }
            }
        }

        // They are read-only once the response has started.
        if (!headers.IsReadOnly)
        {
            headers.Vary = listed.Length == 0 ? name : $"{listed}, {name}";
        }
    }

    /// <summary>Percent-encodes what a header cannot hold, such as a line break or a letter outside ASCII in a name.</summary>
    public static string EscapeUrl(string url) =>
        !url.AsSpan().ContainsAnyExceptInRange('!', '~')
            ? url
            : string.Concat(url.EnumerateRunes().Select(rune => rune.Value is >= '!' and <= '~' ? rune.ToString() : Uri.EscapeDataString(rune.ToString())));
}
