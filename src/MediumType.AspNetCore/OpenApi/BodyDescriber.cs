using Microsoft.AspNetCore.Mvc.ApiExplorer;

namespace MediumTypes.AspNetCore;

/// <summary>
/// Lists the media types that a <see cref="Body{T}"/> is read from, in place of the wildcard that routing needs.
/// </summary>
internal sealed class BodyDescriber(Responder responder) : IApiDescriptionProvider
{
    // The last to be executed is the lowest, and versions are merged after this.
    public int Order => 1;

    public void OnProvidersExecuting(ApiDescriptionProviderContext context)
    {
    }

    public void OnProvidersExecuted(ApiDescriptionProviderContext context)
    {
        foreach (ApiDescription description in context.Results)
        {
            if (description.ActionDescriptor.EndpointMetadata.OfType<BodyMetadata>().FirstOrDefault() is { } body
                && description.SupportedRequestFormats is [{ MediaType: "*/*" }])
            {
                description.SupportedRequestFormats.Clear();
                foreach (string mediaType in responder.Requests.FormatsFor(body.Type).Preferred)
                {
                    description.SupportedRequestFormats.Add(new ApiRequestFormat { MediaType = mediaType });
                }
            }
        }
    }
}
