using System.Collections;
using System.Globalization;

namespace ResponseParsing.Middleware.Internal;

/// <summary>Formats a template's values without regard to culture.</summary>
internal static class UrlValue
{
    /// <summary>The items of a list but its nulls; else the value alone.</summary>
    public static IEnumerable<object> Items(object value) => value is IEnumerable list and not string ? list.OfType<object>() : [value];

    /// <summary>Percent-encoded, with commas between the items of a list.</summary>
    public static string Escape(object value) =>
        value is IEnumerable and not string ? string.Join(',', Items(value).Select(Escape)) : Uri.EscapeDataString(Format(value));

    public static string Format(object value) => value switch
    {
        bool flag => flag ? "true" : "false",
        DateTime or DateTimeOffset or DateOnly or TimeOnly => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
        Uri url => url.OriginalString,
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
