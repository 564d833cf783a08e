namespace ResponseParsing.Middleware;

internal static class Hosts
{
    /// <summary>
    /// The host that a connection would go to, or null. Uri takes names that IDNA forbids, and throws only when asked
    /// for this.
    /// </summary>
    public static string? AsciiName(Uri url)
    {
        try
        {
            return url.IdnHost;
        }
        catch (UriFormatException)
        {
            return null;
        }
    }
}
