using Header = System.Collections.Generic.KeyValuePair<string, string>;

namespace ResponseParsing.Middleware;

internal static class RuleHeaders
{
    /// <summary>
    /// Takes back the headers that rules have added, and adds these where the request has none of its own.
    /// </summary>
    public static RequestState Replace(HttpRequestMessage request, RequestState state, Header[] headers)
    {
        var settings = RequestSettings.Of(state);
        foreach (string name in settings.RuleHeaders)
        {
            request.Headers.Remove(name);
        }

        string[] added = new string[headers.Length];
        int count = 0;
        foreach ((string name, string value) in headers)
        {
            if (name.Equals("Accept", StringComparison.OrdinalIgnoreCase))
            {
                state = state.DropDerivedAccept(request);
            }

            if (!request.Headers.NonValidated.Contains(name))
            {
                request.Headers.TryAddWithoutValidation(name, value);
                added[count++] = name;
            }
        }

        Array.Resize(ref added, count);
        return state with { Handlers = settings with { RuleHeaders = added, HeadersUrl = request.RequestUri } };
    }
}
