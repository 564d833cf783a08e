using System.Text;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;

namespace MediumTypes.AspNetCore;

/// <summary>
/// The antiforgery check for a form, which any site can make a browser post. The framework's metadata for it would ask
/// a token of the endpoint's JSON clients too.
/// </summary>
internal static class FormGuard
{
    /// <summary>Puts back a body that middleware has read as a form already.</summary>
    public static void RestoreBody(HttpRequest request)
    {
        if (request.HttpContext.Features.Get<IFormFeature>()?.Form is { } form)
        {
            string text = FormFields.Format(
                form.SelectMany(field => field.Value, (field, value) => KeyValuePair.Create(field.Key, value ?? "")));
            request.Body = new MemoryStream(Encoding.UTF8.GetBytes(text));
        }
    }

    /// <summary>What to throw for this form; null if it may be read.</summary>
    public static async Task<Exception?> CheckAsync(HttpRequest request, BodyBuffer body)
    {
        HttpContext context = request.HttpContext;
        if (context.GetEndpoint()?.Metadata.GetMetadata<IAntiforgeryMetadata>() is { RequiresValidation: false })
        {
            return null;
        }

        if (context.RequestServices.GetService<IAntiforgery>() is not { } antiforgery)
        {
            return new BodyException(
                "A form needs an antiforgery token. Call services.AddAntiforgery(), or DisableAntiforgery() on the " +
                "endpoint.")
            {
                Failure = BodyFailure.Configuration,
            };
        }

        // The token may be one of the fields.
        request.Body = body.Unpool().OpenRead();
        bool isValid = context.Features.Get<IAntiforgeryValidationFeature>()?.IsValid
            ?? await antiforgery.IsRequestValidAsync(context);
        return isValid
            ? null
            : new RequestBodyException(StatusCodes.Status400BadRequest, "The form has no valid antiforgery token.");
    }
}
