using MediumTypes.AspNetCore.Internal;
using MediumTypes.AspNetCore.Internal.Mvc;
using MediumTypes.AspNetCore.Internal.Routing;
using Microsoft.AspNetCore.Mvc.ApiExplorer;
using Microsoft.AspNetCore.Mvc.Infrastructure;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace MediumTypes.AspNetCore;

/// <summary>Adds negotiation to an app's services.</summary>
public static class NegotiationServiceExtensions
{
    /// <summary>Adds what negotiated results, <c>WithContentNegotiation</c> and <c>WhenAccepts</c> need. Further calls add to the options.</summary>
    public static IServiceCollection AddContentNegotiation(this IServiceCollection services, Action<ContentNegotiationOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(services);
        services.AddLogging().AddOptions<ContentNegotiationOptions>().Configure(configure ?? (_ => { })).ValidateOnStart();
        services.TryAddSingleton<Chooser>();
        services.TryAddSingleton<Responder>();
        services.TryAddEnumerable(ServiceDescriptor.Singleton<MatcherPolicy, AcceptMatcherPolicy>());
        services.TryAddEnumerable(ServiceDescriptor.Transient<IApiDescriptionProvider, RoutedDescriptionMerger>());
        return services;
    }

    /// <summary>Makes MVC choose among the app's own output formatters by the rules of minimal APIs. Only the options' switches apply to MVC.</summary>
    public static IMvcBuilder UseMediumTypeNegotiation(this IMvcBuilder builder, Action<ContentNegotiationOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        builder.Services.AddContentNegotiation(configure).Replace(ServiceDescriptor.Singleton<OutputFormatterSelector, FormatterSelector>());
        builder.Services.TryAddEnumerable(ServiceDescriptor.Transient<IApiDescriptionProvider, ActionDescriber>());
        return builder;
    }
}
