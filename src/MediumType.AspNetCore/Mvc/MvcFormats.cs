using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ApplicationModels;
using Microsoft.Extensions.Options;

namespace MediumTypes.AspNetCore;

/// <summary>Gives MVC the formats that were added with <c>Add(format)</c>, after the app's own formatters.</summary>
internal sealed class MvcFormats(
    IOptions<ContentNegotiationOptions> negotiation, IOptions<JsonOptions> json, Chooser chooser)
    : IPostConfigureOptions<MvcOptions>, IApplicationModelConvention
{
    public void PostConfigure(string? name, MvcOptions options)
    {
        options.Conventions.Add(this);
        foreach (BodyFormat format in negotiation.Value.AddedFormats)
        {
            options.InputFormatters.Add(new FormatInputFormatter(format, json.Value.JsonSerializerOptions));
            options.OutputFormatters.Add(new FormatOutputFormatter(format, json.Value.JsonSerializerOptions, chooser));
        }
    }

    // MVC would read the body into the wrapper itself, and leave its value blank.
    public void Apply(ApplicationModel application)
    {
        ParameterModel? wrapped = application.Controllers
            .SelectMany(controller => controller.Actions)
            .SelectMany(action => action.Parameters)
            .FirstOrDefault(parameter => parameter.ParameterType.IsAssignableTo(typeof(IBody)));
        if (wrapped is not null)
        {
            throw new InvalidOperationException(
                $"{wrapped.Action.DisplayName} has a Body<T>, which is for minimal APIs. Use [FromBody] T, which " +
                "reads the added formats.");
        }
    }
}
