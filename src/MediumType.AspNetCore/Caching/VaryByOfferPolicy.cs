using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Mvc.Controllers;
using Microsoft.AspNetCore.OutputCaching;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace MediumTypes.AspNetCore;

/// <summary>
/// The output cache ignores Vary. This adds the offer that a request will get to its key, so that every spelling of
/// Accept that leads to one offer shares one entry. It turns no caching on.
/// </summary>
internal sealed class VaryByOfferPolicy(IServiceProvider services)
    : IOutputCachePolicy, IPostConfigureOptions<OutputCacheOptions>
{
    // Stands for every endpoint where the cache runs before routing.
    private static readonly Endpoint Unrouted = new(null, null, null);

    private readonly ConditionalWeakTable<Endpoint, KeyedNegotiators> _byEndpoint = [];

    public void PostConfigure(string? name, OutputCacheOptions options) => options.AddBasePolicy(this);

    public ValueTask CacheRequestAsync(OutputCacheContext context, CancellationToken cancellation)
    {
        HttpContext http = context.HttpContext;
        Endpoint endpoint = http.GetEndpoint() ?? Unrouted;
        if (!context.EnableOutputCaching
            && !endpoint.Metadata.Any(item => item is IOutputCachePolicy or OutputCacheAttribute))
        {
            return default;
        }

        var responder = Responder.Of(services);
        Chooser chooser = responder.Chooser;
        chooser.HasCached = true;
        KeyedNegotiators negotiators =
            _byEndpoint.GetValue(endpoint, known => new(Expected(known, responder) is { } offers ? [offers] : []));
        MediumType? routed = chooser.RoutedType(http);
        (HeaderNegotiator Offers, int Index)[] keyed = routed is null
            ? [.. negotiators.All.Select(offers => (offers, Choose(offers)))]
            : [.. negotiators.All.Where(offers => offers is not Negotiator).Select(offers => (offers, Choose(offers)))];
        http.Features.Set(new CacheVariant(context, negotiators, keyed));
        IEnumerable<string> chosen = keyed.Select(key => key.Offers.Offers.ElementAtOrDefault(key.Index) ?? "none");
        context.CacheVaryByRules.VaryByValues["negotiated"] = string.Join('|', chosen.Prepend(routed?.ToString()));
        return default;

        int Choose(HeaderNegotiator offers) => offers is Negotiator accept
            ? chooser.Decide(http.Request, accept).Index
            : offers.Negotiate(http.Request.Header(offers.HeaderName)).Index;
    }

    public ValueTask ServeFromCacheAsync(OutputCacheContext context, CancellationToken cancellation) => default;

    public ValueTask ServeResponseAsync(OutputCacheContext context, CancellationToken cancellation) => default;

    /// <summary>What an endpoint is likely to choose among, so that its very first response can be stored.</summary>
    private Negotiator? Expected(Endpoint endpoint, Responder responder)
    {
        if (endpoint.Metadata.GetMetadata<ControllerActionDescriptor>() is { } action)
        {
            return services.GetService<IActionOffers>()?.Expected(action);
        }

        Type returned = ReturnShape.Awaited(endpoint.Metadata.GetMetadata<MethodInfo>()?.ReturnType ?? typeof(void));
        Type[] values = ReturnShape.Of(returned).Values;
        if (returned == typeof(IResult) || returned == typeof(object))
        {
            return responder.Chooser.NegotiatorFor(responder.Menus.AllNames);
        }

        bool negotiates = endpoint.Metadata.GetMetadata<NegotiationMetadata>() is not null;
        return negotiates
            ? responder.Chooser.NegotiatorFor(values.SelectMany(responder.Menus.NamesFor).Distinct())
            : null;
    }
}

/// <summary>
/// Tells what an MVC action may answer in. Without it, an app that has no MVC would keep MVC's code when trimmed.
/// </summary>
internal interface IActionOffers
{
    Negotiator? Expected(ControllerActionDescriptor action);
}
