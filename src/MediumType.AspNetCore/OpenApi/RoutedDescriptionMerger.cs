using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Mvc.Abstractions;
using Microsoft.AspNetCore.Mvc.ApiExplorer;
using Microsoft.AspNetCore.Mvc.Controllers;

namespace MediumTypes.AspNetCore.Internal.Routing;

/// <summary>
/// OpenAPI has one operation for a path and a method, and the generator would keep only the last endpoint mapped there.
/// This folds the endpoints that WhenAccepts tells apart into one description with all their media types.
/// </summary>
internal sealed class RoutedDescriptionMerger : IApiDescriptionProvider
{
    public int Order => 0;

    public void OnProvidersExecuting(ApiDescriptionProviderContext context)
    {
    }

    public void OnProvidersExecuted(ApiDescriptionProviderContext context)
    {
        IEnumerable<ApiDescription[]> operations = context.Results
            .GroupBy(description => (description.GroupName, description.HttpMethod, description.RelativePath))
            .Select(group => group.OrderBy(description => RouteOf(description)?.Sequence ?? 0).ToArray())
            .Where(group => group.Any(description => RouteOf(description) is not null));
        foreach (ApiDescription[] group in operations.ToArray())
        {
            foreach (ApiDescription other in group.Skip(1))
            {
                context.Results.Remove(other);
                KeepResponseTypes(other.ActionDescriptor, group[0].ActionDescriptor);
                foreach (ApiResponseType response in other.SupportedResponseTypes)
                {
                    Merge(response, group[0].SupportedResponseTypes);
                }
            }
        }
    }

    private static AcceptRoute? RouteOf(ApiDescription description) => description.ActionDescriptor.EndpointMetadata.OfType<AcceptRoute>().LastOrDefault();

    // A transformer can then give each media type its schema. A controller's descriptor is the one that MVC runs.
    private static void KeepResponseTypes(ActionDescriptor other, ActionDescriptor kept)
    {
        if (kept is not ControllerActionDescriptor)
        {
            kept.EndpointMetadata = [.. kept.EndpointMetadata, .. other.EndpointMetadata.OfType<IProducesResponseTypeMetadata>()];
        }
    }

    private static void Merge(ApiResponseType response, IList<ApiResponseType> responses)
    {
        if (responses.FirstOrDefault(known => known.StatusCode == response.StatusCode) is not { } kept)
        {
            responses.Add(response);
            return;
        }

        kept.ApiResponseFormats = [.. kept.ApiResponseFormats.UnionBy(response.ApiResponseFormats, format => format.MediaType)];
        if (kept.Type != response.Type)
        {
            // A description has one type for a status. No schema is better than another version's.
            kept.Type = null;
            kept.ModelMetadata = null;
        }
    }
}
