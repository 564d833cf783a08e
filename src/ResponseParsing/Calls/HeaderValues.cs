using System.Net.Http.Headers;

namespace ResponseParsing;

internal static class HeaderValues
{
    /// <summary>Whether a value stays one header's value on the wire.</summary>
    public static bool IsValid(string value) => !value.Any(c => char.IsControl(c) && c != '\t');

    /// <summary>Replaces a header, or removes it for null. False if these headers cannot have that name.</summary>
    public static bool TrySet(HttpHeaders headers, string name, string? value)
    {
        // Remove throws for a name that does not belong here.
        if (!headers.TryAddWithoutValidation(name, ""))
        {
            return false;
        }

        headers.Remove(name);
        return value is null || headers.TryAddWithoutValidation(name, value);
    }
}
