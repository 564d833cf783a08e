using System.Net.Http.Headers;

namespace ResponseParsing.Internal;

/// <summary>What a call and the handlers on its way have said about reading one request's response.</summary>
internal sealed class ParseState
{
    private static readonly HttpRequestOptionsKey<ParseState> Key = new("ResponseParsing.ParseState");

    public ParseOptions? CallOptions { get; set; }

    public ParseOptions? RequestOptions { get; set; }

    public ParseOptions? RuleOptions { get; set; }

    public ParseOptions? ClientOptions { get; set; }

    /// <summary>What the HttpClient's own properties say, which a one-call form keeps to where no options differ.</summary>
    public ParseOptions? Inherited { get; set; }

    /// <summary>The type that a one-call form will read; null for a plain send.</summary>
    public Type? Target { get; set; }

    /// <summary>Whether <see cref="Target"/> is the type of streamed items.</summary>
    public bool WantsItems { get; set; }

    /// <summary>A handler's time-out, which also holds for the body that a one-call form reads.</summary>
    public Deadline? Deadline { get; set; }

    /// <summary>The Accept value that was derived for the request, which may be derived again or give way to a rule's.</summary>
    public string? DerivedAccept { get; private set; }

    public ParseOptions Options =>
        ParseOptions.Merge(ParseOptions.Merge(CallOptions, RequestOptions), ParseOptions.Merge(RuleOptions, ParseOptions.Merge(ClientOptions, Inherited))) ?? ParseOptions.Default;

    public static ParseState? Find(HttpRequestMessage? request) =>
        request is ParsedRequest own ? own.State : request is not null && request.Options.TryGetValue(Key, out ParseState? state) ? state : null;

    public static ParseState For(HttpRequestMessage request) => Find(request) ?? new ParseState().AttachTo(request);

    // Contains parses the name first, which the usual empty collection does not need.
    public static bool HasAccept(HttpRequestHeaders headers) => headers.NonValidated.Count > 0 && headers.NonValidated.Contains("Accept");

    /// <summary>Makes this state reachable from a response, which may name no request or, after hedging, a copy of it.</summary>
    public void Follow(HttpRequestMessage request, HttpResponseMessage response)
    {
        if ((response.RequestMessage ??= request) != request)
        {
            AttachTo(response.RequestMessage);
        }
    }

    /// <summary>Sets Accept from the registry in force, unless someone else has set it.</summary>
    public void DeriveAccept(HttpRequestMessage request)
    {
        string accept = Options.Registry.GetAccept(Target ?? typeof(object), WantsItems);
        if (accept == DerivedAccept)
        {
            return;
        }

        DropDerivedAccept(request);
        if (!HasAccept(request.Headers))
        {
            request.Headers.TryAddWithoutValidation("Accept", DerivedAccept = accept);
        }
    }

    public void DropDerivedAccept(HttpRequestMessage request)
    {
        if (DerivedAccept is not null && request.Headers.NonValidated.TryGetValues("Accept", out var sent) && sent.ToString() == DerivedAccept)
        {
            request.Headers.Remove("Accept");
        }

        DerivedAccept = null;
    }

    private ParseState AttachTo(HttpRequestMessage request)
    {
        request.Options.Set(Key, this);
        return this;
    }
}

/// <summary>A request that this library made. It carries its state in a field, which spares the dictionary behind Options.</summary>
internal sealed class ParsedRequest(HttpMethod method, Uri url) : HttpRequestMessage(method, url)
{
    public ParseState State { get; } = new();

    /// <summary>The middleware's entry in Options, kept here too so that each handler need not look it up.</summary>
    public object? HandlerSettings { get; set; }
}
