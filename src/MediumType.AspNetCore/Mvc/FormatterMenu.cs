using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ApiExplorer;
using Microsoft.AspNetCore.Mvc.Formatters;

namespace MediumTypes.AspNetCore.Internal.Mvc;

/// <summary>One way to answer: the type that is negotiated, the Content-Type that is sent, and the formatter.</summary>
internal sealed record FormatterOffer(string Offer, string ContentType, IOutputFormatter Formatter);

/// <summary>What an app's formatters offer for one type, under one list of [Produces] types.</summary>
internal sealed class FormatterMenu
{
    private readonly IOutputFormatter[] _formatters;
    private readonly string[] _produces;

    public FormatterMenu(Type type, IList<IOutputFormatter> formatters, IList<string> produces)
    {
        _formatters = [.. formatters];
        _produces = [.. produces];

        // These declare no media type and decide by the value alone: null as 204, and a stream as it is.
        Undeclared = [.. formatters.Where(formatter => formatter is not IApiResponseTypeMetadataProvider)];
        FormatterOffer[] offers = produces.Count == 0
            ? [.. formatters.SelectMany(formatter => Supported(formatter, type, null))]
            : [.. produces.SelectMany(wanted => formatters.SelectMany(formatter => Supported(formatter, type, wanted)))];
        Offers = typeof(ProblemDetails).IsAssignableFrom(type) ? [.. offers.SelectMany(WithPlainAlias)] : offers;
        Negotiator = Offers.Length == 0 ? null : new([.. Offers.Select(offer => offer.Offer)]);
    }

    public IOutputFormatter[] Undeclared { get; }

    public FormatterOffer[] Offers { get; }

    public Negotiator? Negotiator { get; }

    /// <summary>MVC's string formatter declares text/plain for every type, and then writes only strings.</summary>
    public static bool Overstates(IOutputFormatter? formatter, Type type) => formatter is StringOutputFormatter && type != typeof(string);

    public bool IsFor(IList<IOutputFormatter> formatters, IList<string> produces) => Same(_formatters, formatters) && Same(_produces, produces);

    private static bool Same<T>(T[] known, IList<T> given)
        where T : class
    {
        bool same = known.Length == given.Count;
        for (int i = 0; same && i < known.Length; i++)
        {
            same = Equals(known[i], given[i]);
        }

        return same;
    }

    // A wildcard such as application/*+json is no offer: only the client's text could fill it in.
    private static IEnumerable<FormatterOffer> Supported(IOutputFormatter formatter, Type type, string? wanted)
    {
        IEnumerable<string> types = formatter switch
        {
            HttpNoContentOutputFormatter or StreamOutputFormatter => [],
            _ when Overstates(formatter, type) => [],
            OutputFormatter { SupportedMediaTypes.Count: 0 } or not IApiResponseTypeMetadataProvider => wanted is null ? [] : [wanted],
            _ => ((IApiResponseTypeMetadataProvider)formatter).GetSupportedContentTypes(wanted!, type) ?? [],
        };
        foreach (string text in types)
        {
            // The action's own spelling keeps its parameters, such as a charset.
            if (MediumType.TryParse(wanted is not null && !wanted.Contains('*') ? wanted : text, out MediumType offer) && !offer.Name.Contains('*'))
            {
                string canonical = offer.WithoutParameter("q").ToString();
                yield return new FormatterOffer(canonical, canonical, formatter);
            }
        }
    }

    // A client that asks for XML gets its problems as application/problem+xml, as it does from MVC's own selector.
    private static FormatterOffer[] WithPlainAlias(FormatterOffer offer) =>
        MediumType.Parse(offer.Offer) is { Subtype: "problem", Suffix: not "" } problem ? [offer, offer with { Offer = "application/" + problem.Suffix }] : [offer];
}
