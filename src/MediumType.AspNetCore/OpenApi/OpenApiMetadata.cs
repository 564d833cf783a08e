using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace MediumTypes.AspNetCore;

/// <summary>Endpoint metadata: the endpoint's responses are negotiated.</summary>
internal sealed class NegotiationMetadata;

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
        const int Status = StatusCodes.Status406NotAcceptable;
        endpoint.Metadata.Add(new NegotiationMetadata());
        ContentNegotiationOptions? options =
            endpoint.ApplicationServices.GetService<IOptions<ContentNegotiationOptions>>()?.Value;
        bool isListed =
            endpoint.Metadata.OfType<IProducesResponseTypeMetadata>().Any(response => response.StatusCode == Status);
        if (options?.ServeFirstOfferWhenNoneFits != true && !isListed)
        {
            endpoint.Metadata.Add(
                new ProducesResponseTypeMetadata(Status, typeof(ProblemDetails), [ProblemDocument.ContentType]));
        }
    }

    /// <summary>
    /// Corrects what the framework inferred, which is that a value is always JSON and a string always text.
    /// </summary>
    public static void Describe(EndpointBuilder endpoint)
    {
        if (endpoint.Metadata.OfType<MethodInfo>().FirstOrDefault() is not { } handler)
        {
            return;
        }

        var shape = ReturnShape.Of(handler.ReturnType);
        bool isRouted = endpoint.Metadata.OfType<AcceptRoute>().Any();
        bool negotiates = shape.Values.Length > 0 || isRouted;
        for (int i = 0; i < endpoint.Metadata.Count; i++)
        {
            if (endpoint.Metadata[i] is IProducesResponseTypeMetadata { StatusCode: < 300, Type: { } type } response
                && type != typeof(void)
                && (isRouted || IsNegotiated(response, type, shape)))
            {
                string[] offers = Offers(endpoint, type);
                endpoint.Metadata[i] = new ProducesResponseTypeMetadata(response.StatusCode, type, offers)
                {
                    Description = response.Description,
                };
                negotiates = true;
            }
        }

        if (negotiates)
        {
            AddRefusal(endpoint);
        }
    }

    private static bool IsNegotiated(IProducesResponseTypeMetadata response, Type type, ReturnShape shape)
    {
        bool isInferred = response.ContentTypes.ToArray() is ["application/json"] or ["text/plain"];
        bool isValue = shape.Values.Contains(Nullable.GetUnderlyingType(type) ?? type);
        return isInferred && (isValue || (response.StatusCode == StatusCodes.Status200OK && shape.MayPass));
    }

    private static string[] Offers(EndpointBuilder endpoint, Type type) =>
        endpoint.Metadata.OfType<AcceptRoute>().LastOrDefault()?.Offers
        ?? [.. Responder.Of(endpoint.ApplicationServices).Menus.NamesFor(type).Distinct()];
}
