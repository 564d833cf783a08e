using System.Reflection;
using MediumTypes.AspNetCore.Internal.Routing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc.Abstractions;

namespace MediumTypes.AspNetCore.Internal;

/// <summary>The endpoint filter behind WithContentNegotiation.</summary>
internal sealed class NegotiationFilter
{
    private static readonly Func<EndpointFilterFactoryContext, EndpointFilterDelegate, EndpointFilterDelegate> Factory =
        (context, next) => new NegotiationFilter(context.MethodInfo, Responder.Of(context.ApplicationServices), next).InvokeAsync;

    private readonly Responder _responder;
    private readonly EndpointFilterDelegate _next;
    private readonly ReturnShape _shape;

    // What the handler may be able to send; null if that cannot be known before it runs.
    private readonly Negotiator? _offers;

    private NegotiationFilter(MethodInfo handler, Responder responder, EndpointFilterDelegate next)
    {
        _responder = responder;
        _next = next;
        _shape = ReturnShape.Of(handler.ReturnType);
        _offers = _shape.MayPass ? null : new Menu([.. _shape.Values.SelectMany(type => responder.MenuForDeclared(type).Formats).Distinct()]).Negotiator;
    }

    /// <summary>Whether MVC runs an endpoint; its own selector then negotiates.</summary>
    public static bool IsMvc(EndpointBuilder endpoint) => endpoint.Metadata.OfType<ActionDescriptor>().Any();

    public static void AddTo(EndpointBuilder endpoint)
    {
        if (!IsMvc(endpoint) && !endpoint.FilterFactories.Contains(Factory))
        {
            endpoint.FilterFactories.Add(Factory);
        }
    }

    private async ValueTask<object?> InvokeAsync(EndpointFilterInvocationContext invocation)
    {
        HttpContext context = invocation.HttpContext;
        if (_offers is not null && CanRefuseEarly(context))
        {
            if (_responder.Precheck(context, _offers) is { IsRefusal: true } verdict)
            {
                return new Refusal(verdict, _offers.Offers);
            }

            context.Features.Set(Admission.ByFilter);
        }

        object? returned = await _next(invocation);
        object? inner = returned;
        while (inner is INestedHttpResult nested)
        {
            inner = nested.Result;
        }

        return inner switch
        {
            IValueHttpResult { Value: { } value } when inner.GetType() is { IsGenericType: true } type && type.GetGenericTypeDefinition() == typeof(Ok<>) =>
                new Pending(_responder, value, type.GenericTypeArguments[0], StatusCodes.Status200OK),
            IResult => returned,
            _ when context.Response.HasStarted => returned,
            _ => new Pending(_responder, inner, _shape.Values is [var declared] ? declared : typeof(object), null),
        };
    }

    // A request that failed to bind is a 400 by now. A safe method has no side effects, so where its handler may
    // answer with an error, it runs first and the error is kept.
    private bool CanRefuseEarly(HttpContext context) =>
        context.Response.StatusCode < 400
        && context.GetEndpoint()?.Metadata.GetMetadata<AcceptRoute>() is null
        && !(_shape.MayFail && (HttpMethods.IsGet(context.Request.Method) || HttpMethods.IsHead(context.Request.Method)));

    /// <summary>A handler's value on its way out. Outer filters can still read it.</summary>
    private sealed class Pending(Responder responder, object? value, Type declared, int? status) : IResult, IValueHttpResult, IStatusCodeHttpResult
    {
        public object? Value => value;

        public int? StatusCode => status;

        public Task ExecuteAsync(HttpContext httpContext)
        {
            httpContext.Response.StatusCode = status ?? httpContext.Response.StatusCode;
            return responder.WriteAsync(httpContext, value, declared, writeNull: true);
        }
    }
}
