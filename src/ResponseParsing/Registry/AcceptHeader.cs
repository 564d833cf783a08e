using MediumTypes;
using ResponseParsing.Internal.Decoders;

namespace ResponseParsing.Internal;

/// <summary>Derives an Accept header from the decoders that can give a type.</summary>
internal static class AcceptHeader
{
    public static string For(IEnumerable<Registration> registrations, Type type, bool items)
    {
        string header = string.Join(", ", registrations.Reverse()
            .Where(registration => registration.Gives(type, items))
            .Select(registration => (Range: Sendable(registration.Range), Weight: registration.Decoder.WeightFor(type, items)))
            .OrderByDescending(entry => entry.Weight)
            .DistinctBy(entry => entry.Range)
            .Select(entry => entry.Weight < 1 ? entry.Range.WithQuality(entry.Weight) : entry.Range));
        return header.Length == 0 || (!items && BytesDecoder.IsRaw(type)) ? "*/*" : header;
    }

    // RFC 9110 has no range with a wildcard type and any other subtype, and a server may refuse a header that has one.
    private static MediumType Sendable(MediumType range) =>
        range.Type == "*" && range.Name != "*/*" ? MediumType.Parse("application" + range.ToString()[1..]) : range;
}
