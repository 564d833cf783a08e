namespace ResponseParsing.Middleware;

internal static class HandlerChain
{
    /// <summary>Whether a handler, or one inside it, is of a type.</summary>
    public static bool Has<T>(HttpMessageHandler? handler)
        where T : HttpMessageHandler
    {
        while (handler is DelegatingHandler delegating and not T)
        {
            handler = delegating.InnerHandler;
        }

        return handler is T;
    }

    /// <summary>The last handler before the primary one.</summary>
    public static DelegatingHandler Innermost(DelegatingHandler handler)
    {
        while (handler.InnerHandler is DelegatingHandler inner)
        {
            handler = inner;
        }

        return handler;
    }
}
