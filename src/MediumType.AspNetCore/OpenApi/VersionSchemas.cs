using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using Microsoft.AspNetCore.Mvc.ApiExplorer;
using Microsoft.Extensions.Options;

namespace MediumTypes.AspNetCore;

/// <summary>Adds <see cref="VersionSchemas"/> to the options of whichever OpenAPI generator the app has.</summary>
internal sealed class VersionSchemaSetup<TOptions> : IPostConfigureOptions<TOptions>
    where TOptions : class
{
    public void PostConfigure(string? name, TOptions options)
    {
        if (RuntimeSupport.HasReflection)
        {
            VersionSchemas.AddTo(options);
        }
    }
}

/// <summary>
/// Gives each media type of a merged operation its own version's schema. It reaches both generators by reflection,
/// since a reference to either would fix the version of Microsoft.OpenApi for every app.
/// </summary>
[RequiresUnreferencedCode(RuntimeSupport.NeedsReflection)]
[RequiresDynamicCode(RuntimeSupport.NeedsReflection)]
internal static class VersionSchemas
{
    public static void AddTo(object options)
    {
        Type type = options.GetType();
        if (type.FullName == "Microsoft.AspNetCore.OpenApi.OpenApiOptions")
        {
            Func<object, object, CancellationToken, Task> transform = TransformAsync;
            MethodInfo add = type.GetMethods().First(method => method.Name == "AddOperationTransformer"
                && method.GetParameters() is [var only] && only.ParameterType.IsInstanceOfType(transform));
            add.Invoke(options, [transform]);
        }
        else if (type.FullName == "Swashbuckle.AspNetCore.SwaggerGen.SwaggerGeneratorOptions"
            && Get(options, "OperationFilters") is IList filters)
        {
            // First, so that the app's own filters see the finished operation.
            filters.Insert(
                0, DispatchProxy.Create(filters.GetType().GenericTypeArguments[0], typeof(SwashbuckleFilter)));
        }
    }

    private static object? Get(object? owner, string property) =>
        owner?.GetType().GetProperty(property)?.GetValue(owner);

    private static object Call(object owner, string method, params object?[] first)
    {
        MethodInfo found = owner.GetType().GetMethod(method)!;
        return found.Invoke(owner, [.. first, .. new object?[found.GetParameters().Length - first.Length]])!;
    }

    private static Task TransformAsync(object operation, object context, CancellationToken cancellationToken) =>
        ApplyAsync(operation, Get(context, "Description"), async type =>
        {
            var making = (Task)Call(context, "GetOrCreateSchemaAsync", type, null, cancellationToken);
            await making;
            return Get(making, nameof(Task<>.Result))!;
        });

    private static async Task ApplyAsync(object operation, object? description, Func<Type, Task<object>> schemaOf)
    {
        if (description is not ApiDescription api
            || !api.Properties.TryGetValue(typeof(VersionedContent), out object? found))
        {
            return;
        }

        foreach (IGrouping<int?, VersionedContent> place in ((VersionedContent[])found).GroupBy(
            content => content.Status))
        {
            if (place.All(content => content.Type == place.First().Type))
            {
                continue;
            }

            object? owner = place.Key is { } status
                ? (Get(operation, "Responses") as IDictionary)?[status.ToString(CultureInfo.InvariantCulture)]
                : Get(operation, "RequestBody");
            foreach (IGrouping<string, Type> types in place.GroupBy(
                content => content.MediaType, content => content.Type))
            {
                if (Get(owner, "Content") is IDictionary contents && contents[types.Key] is { } shared)
                {
                    // A generator may have given every media type the same object.
                    object content = Activator.CreateInstance(shared.GetType())!;
                    content.GetType().GetProperty("Schema")!.SetValue(
                        content, await AnyOfAsync(types.Distinct(), schemaOf));
                    contents[types.Key] = content;
                }
            }
        }
    }

    /// <summary>One schema for the versions that share a media type, as their request bodies do.</summary>
    private static async Task<object> AnyOfAsync(IEnumerable<Type> types, Func<Type, Task<object>> schemaOf)
    {
        List<object> schemas = [];
        foreach (Type type in types)
        {
            schemas.Add(await schemaOf(type));
        }

        if (schemas is [var only])
        {
            return only;
        }

        Type schemaType = schemas[0].GetType().Assembly.GetExportedTypes().First(type => type.Name == "OpenApiSchema");
        PropertyInfo anyOf = schemaType.GetProperty("AnyOf")!;
        var list =
            (IList)Activator.CreateInstance(typeof(List<>).MakeGenericType(anyOf.PropertyType.GenericTypeArguments))!;
        schemas.ForEach(schema => list.Add(schema));
        object union = Activator.CreateInstance(schemaType)!;
        anyOf.SetValue(union, list);
        return union;
    }

    [SuppressMessage("Performance", "CA1852", Justification = "DispatchProxy derives from it.")]
    [RequiresUnreferencedCode(RuntimeSupport.NeedsReflection)]
    [RequiresDynamicCode(RuntimeSupport.NeedsReflection)]
    internal class SwashbuckleFilter : DispatchProxy
    {
        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args)
        {
            if (args is [{ } operation, { } context])
            {
                object generator = Get(context, "SchemaGenerator")!;
                Task<object> SchemaOf(Type type) =>
                    Task.FromResult(Call(generator, "GenerateSchema", type, Get(context, "SchemaRepository")));

                // Nothing in it waits.
                ApplyAsync(operation, Get(context, "ApiDescription"), SchemaOf).GetAwaiter().GetResult();
            }

            return null;
        }
    }
}
