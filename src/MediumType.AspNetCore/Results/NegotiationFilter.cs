using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Mvc.Abstractions;

namespace MediumTypes.AspNetCore;

/// <summary>
/// The endpoint filter behind WithContentNegotiation. It is the outermost one, so the app's own filters all see the
/// handler's value, and it negotiates whatever they make of that.
/// </summary>
internal sealed class NegotiationFilter(ReturnShape shape, Responder responder, EndpointFilterDelegate next)
{
    private static readonly Func<EndpointFilterFactoryContext, EndpointFilterDelegate, EndpointFilterDelegate> Factory =
        (context, next) => new NegotiationFilter(
            ReturnShape.Of(context.MethodInfo.ReturnType), Responder.Of(context.ApplicationServices), next).InvokeAsync;

    /// <summary>Whether MVC runs an endpoint; its own selector then negotiates.</summary>
    public static bool IsMvc(EndpointBuilder endpoint) => endpoint.Metadata.OfType<ActionDescriptor>().Any();

    public static void AddTo(EndpointBuilder endpoint)
    {
        if (IsMvc(endpoint) || endpoint.FilterFactories.Contains(Factory))
        {
            return;
        }

        endpoint.FilterFactories.Insert(0, Factory);
        endpoint.FilterFactories.Add((context, next) =>
        {
            // Every convention has run by now. Finally would do too, but Asp.Versioning's groups do not have it.
            OpenApiMetadata.Describe(endpoint);
            return AcceptGate.Create(context, endpoint, next);
        });
    }

    private async ValueTask<object?> InvokeAsync(EndpointFilterInvocationContext invocation)
    {
        HttpContext context = invocation.HttpContext;
        object? returned;
        try
        {
            returned = await next(invocation);
        }
        catch (Exception) when (AcceptGate.RefusalOf(context) is not null)
        {
            // A filter expected the value of a handler that was not run.
            returned = null;
        }

        return context.Response.HasStarted ? returned : AcceptGate.RefusalOf(context) ?? Negotiate(context, returned);
    }

    private object? Negotiate(HttpContext context, object? returned)
    {
        object? inner = returned;
        while (inner is INestedHttpResult nested)
        {
            inner = nested.Result;
        }

        if (inner is not IResult result)
        {
            return ForValue(context, inner, shape.DeclaredTypeOf(inner), head: null) ?? returned;
        }

        bool isRouted = responder.Chooser.RoutedType(context) is not null;
        if (result is IValueHttpResult { Value: { } value } && ResultHeads.Of(result, isRouted) is { } head)
        {
            return ForValue(context, value, result.GetType().GenericTypeArguments[0], head) ?? returned;
        }

        return returned;
    }

    /// <summary>The result that writes a value; null to leave it to the framework.</summary>
    private Pending? ForValue(HttpContext context, object? value, Type declared, IResult? head)
    {
        if (context.Response.ContentType is not { Length: > 0 } set)
        {
            return new Pending(head, () => responder.WriteAsync(context, value, declared, writeNull: true));
        }

        // A Content-Type that the app has set stands. Under it, the framework writes a string as it is.
        if (value is not (null or string) && MediumType.TryParse(set, out MediumType label) && IsWritable(label)
            && responder.Menus.ForLabel(label, value.GetType(), declared) is { } item)
        {
            return new Pending(head, () => responder.WriteAsync(context, value, declared, item));
        }

        return null;
    }

    private static bool IsWritable(MediumType label) =>
        label.Charset is null or "utf-8" && !label.Name.Contains('*') && label.Parameters["q"] is null;

    /// <param name="head">Sets the status and the headers.</param>
    /// <param name="writeBody">Writes the value.</param>
    private sealed class Pending(IResult? head, Func<Task> writeBody) : IResult
    {
        public async Task ExecuteAsync(HttpContext httpContext)
        {
            await (head?.ExecuteAsync(httpContext) ?? Task.CompletedTask);
            await writeBody();
        }
    }
}
