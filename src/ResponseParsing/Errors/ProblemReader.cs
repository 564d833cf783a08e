using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using MediumTypes;
using ResponseParsing.Internal.Decoders;

namespace ResponseParsing.Internal;

/// <summary>Finds RFC 9457 problem details in an error body. It never fails: a body without them gives null.</summary>
internal static class ProblemReader
{
    public static HttpProblem? Read(ReadOnlySpan<byte> bytes, MediumType label, ParseOptions options)
    {
        bool isXml = label.Name == "application/problem+xml";
        if (!isXml && !label.Matches("json"))
        {
            return null;
        }

        try
        {
            string text = BodyText.DecodeLoosely(bytes, label, options);
            var root = JsonElement.Parse(isXml ? ToJson(XmlDecoder.Load(text, options).Root!).ToJsonString() : text);

            // Writing it now finds the escapes that are no text, which would throw on a later read.
            root.WriteTo(new Utf8JsonWriter(new System.Buffers.ArrayBufferWriter<byte>()));
            var problem = new HttpProblem(root.EnumerateObject().DistinctBy(member => member.Name).ToDictionary(member => member.Name, member => member.Value));

            // Many servers label their problems as plain JSON.
            return label.Subtype == "problem" || problem.Title is not null || problem.Detail is not null ? problem : null;
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException or ArgumentException or BodyFault)
        {
            return null;
        }
    }

    // RFC 9457 appendix B: an element is a member, and "i" elements are the items of an array.
    private static JsonNode ToJson(XElement element) =>
        !element.HasElements
            ? element.Name.LocalName == "status" && int.TryParse(element.Value, CultureInfo.InvariantCulture, out int status) ? JsonValue.Create(status) : JsonValue.Create(element.Value)
        : element.Elements().All(child => child.Name.LocalName == "i") ? new JsonArray([.. element.Elements().Select(ToJson)])
        : new JsonObject(element.Elements().DistinctBy(child => child.Name.LocalName).Select(child => KeyValuePair.Create(child.Name.LocalName, (JsonNode?)ToJson(child))));
}
