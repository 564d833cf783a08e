namespace MediumTypes.AspNetCore;

internal static class VaryHeader
{
    /// <summary>Adds a name to Vary, unless it is there or Vary is <c>*</c>.</summary>
    public static void Add(HttpResponse response, string name = "Accept")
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
}
