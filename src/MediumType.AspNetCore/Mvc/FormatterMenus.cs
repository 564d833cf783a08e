using System.Collections.Concurrent;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Controllers;
using Microsoft.AspNetCore.Mvc.Formatters;
using Microsoft.AspNetCore.Mvc.Infrastructure;
using Microsoft.Extensions.Options;

namespace MediumTypes.AspNetCore;

/// <summary>Builds and keeps the menus of an MVC app.</summary>
internal sealed class FormatterMenus(IOptions<MvcOptions> options, Chooser chooser) : IActionOffers
{
    // A result can bring formatters made for one request, so the menus kept for a type are bounded.
    private const int MenusPerType = 16;

    private readonly ConcurrentDictionary<Type, FormatterMenu[]> _menus = new();

    public IOutputFormatter[] AppFormatters { get; } = [.. options.Value.OutputFormatters];

    /// <summary>The type of the value that an action returns; <see cref="object"/> if it does not say.</summary>
    public static Type ValueTypeOf(ControllerActionDescriptor action)
    {
        Type type = ReturnShape.Awaited(action.MethodInfo.ReturnType);
        if (type.IsMadeFrom(typeof(ActionResult<>)))
        {
            return type.GenericTypeArguments[0];
        }

        Type[] results = [typeof(void), typeof(IActionResult), typeof(IConvertToActionResult), typeof(IResult)];
        return results.Any(type.IsAssignableTo) ? typeof(object) : type;
    }

    public Negotiator? Expected(ControllerActionDescriptor action) => For(action).Negotiator;

    public FormatterMenu For(ControllerActionDescriptor action)
    {
        ProducesAttribute? produces = action.FilterDescriptors
            .OrderBy(filter => filter.Order).ThenBy(filter => filter.Scope)
            .Select(filter => filter.Filter).OfType<ProducesAttribute>().LastOrDefault();
        return For(ValueTypeOf(action), AppFormatters, produces?.ContentTypes ?? []);
    }

    public FormatterMenu For(Type type, IList<IOutputFormatter> formatters, IList<string> produces)
    {
        FormatterMenu[] known = _menus.TryGetValue(type, out FormatterMenu[]? found) ? found : [];
        foreach (FormatterMenu menu in known)
        {
            if (menu.IsFor(formatters, produces))
            {
                return menu;
            }
        }

        var built = new FormatterMenu(type, formatters, produces, chooser);
        _menus[type] = [built, .. known.Take(MenusPerType - 1)];
        return built;
    }
}
