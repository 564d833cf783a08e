using System.Collections.Concurrent;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Formatters;
using Microsoft.AspNetCore.Mvc.Infrastructure;
using Microsoft.Extensions.Options;

namespace MediumTypes.AspNetCore.Internal.Mvc;

/// <summary>Chooses among MVC's output formatters by RFC 9110.</summary>
internal sealed class FormatterSelector(IOptions<MvcOptions> options, Chooser chooser) : OutputFormatterSelector
{
    // A result can bring formatters made for one request, so the menus kept for a type are bounded.
    private const int MenusPerType = 16;

    private readonly IOutputFormatter[] _appFormatters = [.. options.Value.OutputFormatters];
    private readonly ConcurrentDictionary<Type, FormatterMenu[]> _menus = new();

    public override IOutputFormatter? SelectFormatter(OutputFormatterCanWriteContext context, IList<IOutputFormatter> formatters, MediaTypeCollection mediaTypes)
    {
        formatters = formatters.Count > 0 ? formatters : _appFormatters;
        Type type = context.ObjectType ?? typeof(object);
        string? routed = chooser.RoutedType(context.HttpContext);
        FormatterMenu menu = routed is not null && mediaTypes.Count == 0 && MenuFor(type, formatters, [routed]) is { Negotiator: not null } routedMenu
            ? routedMenu
            : MenuFor(type, formatters, mediaTypes);

        context.ContentTypeIsServerDefined = true;
        foreach (IOutputFormatter formatter in menu.Undeclared)
        {
            context.ContentType = mediaTypes.Count > 0 ? mediaTypes[0] : routed;
            if ((mediaTypes.Count == 0 || formatter is HttpNoContentOutputFormatter or StreamOutputFormatter) && formatter.CanWriteResult(context))
            {
                return formatter;
            }
        }

        if (menu.Negotiator is not null && chooser.Choose(context.HttpContext, menu.Negotiator) is { IsRefusal: false } verdict && Takes(menu.Offers[verdict.Index], context))
        {
            return menu.Offers[verdict.Index].Formatter;
        }

        // Where [Produces] names nothing that can write the value, an error still gets out in any format that can.
        return SelectAmongWilling(context, menu, admitted: routed is not null)
            ?? (Array.Find(MenuFor(type, formatters, []).Offers, offer => Takes(offer, context)) is { } any ? new RefuseUnlessError(new Refusal(default, []), any.Formatter) : null);
    }

    private static bool Takes(FormatterOffer offer, OutputFormatterCanWriteContext context)
    {
        context.ContentType = offer.ContentType;
        bool takes = offer.Formatter.CanWriteResult(context);

        // The formatter may have put its own spelling there.
        context.ContentType = offer.ContentType;
        return takes;
    }

    /// <summary>A formatter may decline one value, so after a miss each is asked before the choice is made again.</summary>
    private IOutputFormatter? SelectAmongWilling(OutputFormatterCanWriteContext context, FormatterMenu menu, bool admitted)
    {
        FormatterOffer[] willing = [.. menu.Offers.Where(offer => Takes(offer, context))];
        if (willing.Length == 0)
        {
            return null;
        }

        bool allWilling = willing.Length == menu.Offers.Length;
        Negotiator offers = allWilling ? menu.Negotiator! : new([.. willing.Select(offer => offer.Offer)]);
        Verdict verdict = chooser.Choose(context.HttpContext, offers, log: !allWilling);
        FormatterOffer chosen = willing[Math.Max(verdict.Index, 0)];
        context.ContentType = chosen.ContentType;
        return verdict.IsRefusal && !admitted ? new RefuseUnlessError(new Refusal(verdict, offers.Offers), chosen.Formatter) : chosen.Formatter;
    }

    private FormatterMenu MenuFor(Type type, IList<IOutputFormatter> formatters, IList<string> produces)
    {
        FormatterMenu[] known = _menus.TryGetValue(type, out FormatterMenu[]? found) ? found : [];
        foreach (FormatterMenu menu in known)
        {
            if (menu.IsFor(formatters, produces))
            {
                return menu;
            }
        }

        var built = new FormatterMenu(type, formatters, produces);
        _menus[type] = [built, .. known.Take(MenusPerType - 1)];
        return built;
    }

    /// <summary>MVC sets the status only after a formatter is selected, so whether to refuse is decided when writing.</summary>
    private sealed class RefuseUnlessError(Refusal refusal, IOutputFormatter first) : IOutputFormatter
    {
        public bool CanWriteResult(OutputFormatterCanWriteContext context) => true;

        public Task WriteAsync(OutputFormatterWriteContext context) => context.HttpContext.Response.StatusCode switch
        {
            204 or 205 or 304 => Task.CompletedTask,
            >= 400 => first.WriteAsync(context),
            _ => refusal.ExecuteAsync(context.HttpContext),
        };
    }
}
