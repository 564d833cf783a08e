using System.Reflection;
using MediumTypes.AspNetCore.Internal.Routing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace MediumTypes.AspNetCore.Internal;

/// <summary>Adds the endpoint metadata from which OpenAPI documents list the offered types and the 406.</summary>
internal static class OpenApiMetadata
{
    public static void Add(EndpointBuilder endpoint, int status, Type type)
    {
        endpoint.Metadata.Add(new ProducesResponseTypeMetadata(status, type, Offers(endpoint, type)));
        AddRefusal(endpoint);
    }

    public static void AddRefusal(EndpointBuilder endpoint)
    {
        if (endpoint.ApplicationServices.GetService<IOptions<ContentNegotiationOptions>>() is not { Value.ServeFirstOfferWhenNoneFits: true }
            && !endpoint.Metadata.OfType<IProducesResponseTypeMetadata>().Any(response => response.StatusCode == StatusCodes.Status406NotAcceptable))
        {
            endpoint.Metadata.Add(new ProducesResponseTypeMetadata(StatusCodes.Status406NotAcceptable, typeof(ProblemDetails), [Refusal.ContentType]));
        }
    }

    /// <summary>Corrects what the framework inferred, which is that a value is always JSON and a string always text.</summary>
    public static void Describe(EndpointBuilder endpoint)
    {
        if (NegotiationFilter.IsMvc(endpoint) || endpoint.Metadata.OfType<MethodInfo>().FirstOrDefault() is not { } handler)
        {
            return;
        }

        var shape = ReturnShape.Of(handler.ReturnType);
        bool isRouted = endpoint.Metadata.OfType<AcceptRoute>().Any();
        bool negotiates = shape.Values.Length > 0 || isRouted;
        for (int i = 0; i < endpoint.Metadata.Count; i++)
        {
            if (endpoint.Metadata[i] is IProducesResponseTypeMetadata { StatusCode: < 300, Type: { } type } response && type != typeof(void)
                && (isRouted || response.ContentTypes.ToArray() is ["application/json"] or ["text/plain"])
                && (shape.Values.Contains(type) || (response.StatusCode == StatusCodes.Status200OK && shape.MayPass)))
            {
                endpoint.Metadata[i] = new ProducesResponseTypeMetadata(response.StatusCode, type, Offers(endpoint, type)) { Description = response.Description };
                negotiates = true;
            }
        }

        if (negotiates)
        {
            AddRefusal(endpoint);
        }
    }

    private static string[] Offers(EndpointBuilder endpoint, Type type) =>
        endpoint.Metadata.OfType<AcceptRoute>().LastOrDefault()?.Offers
        ?? [.. Responder.Of(endpoint.ApplicationServices).MenuForDeclared(type).Formats.Select(format => format.Offer).Distinct()];
}
