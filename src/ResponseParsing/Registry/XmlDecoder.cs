using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization.Metadata;
using System.Xml;
using System.Xml.Linq;
using System.Xml.Serialization;
using MediumTypes;
using MediumTypes.Shared;

namespace ResponseParsing.Internal.Decoders;

internal sealed class XmlDecoder : TextDecoder
{
    public override bool EmptyMeansNoValue => true;

    public static XDocument Load(string text, ParseOptions options) => Read(text, options, XDocument.Load);

    public override bool CanDecode(Type type) =>
        base.CanDecode(type) || type == typeof(XDocument) || type == typeof(XElement) || (RuntimeSupport.HasReflection && XmlTypes.CanMap(type));

    public override T? Decode<T>(ReadOnlySpan<byte> bytes, in MediumType label, ParseOptions options, JsonTypeInfo? typeInfo) where T : default
    {
        string text = BodyText.Decode(bytes, label, options);
        return (T?)(base.CanDecode(typeof(T)) ? text
            : typeof(T) == typeof(XDocument) ? Load(text, options)
            : typeof(T) == typeof(XElement) ? Load(text, options).Root
            : RuntimeSupport.HasReflection ? Deserialize(text, typeof(T), options)
            : throw new NotSupportedException(XmlTypes.NeedsReflection));
    }

    internal override double WeightFor(Type type, bool items) => type == typeof(XDocument) || type == typeof(XElement) ? 1 : 0.9;

    [RequiresUnreferencedCode(XmlTypes.NeedsReflection)]
    [RequiresDynamicCode(XmlTypes.NeedsReflection)]
    private static object? Deserialize(string text, Type type, ParseOptions options) => Read(text, options, reader => new XmlSerializer(type).Deserialize(reader));

    private static T Read<T>(string text, ParseOptions options, Func<XmlReader, T> read)
    {
        // A script that prints a line before the declaration would make the document invalid.
        text = text.AsSpan().TrimStart().StartsWith("<?xml") ? text.TrimStart() : text;
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Parse, XmlResolver = null, MaxCharactersFromEntities = options.MaxXmlEntityCharacters };
        try
        {
            // XmlReader has no limit on depth and XmlSerializer recurses, so a first pass checks it.
            using (var checker = XmlReader.Create(new StringReader(text), settings))
            {
                while (checker.Read())
                {
                    if (checker.NodeType == XmlNodeType.Element && checker.Depth >= options.MaxXmlDepth)
                    {
                        throw BodyFault.Limit("The XML's depth", options.MaxXmlDepth, nameof(ParseOptions.MaxXmlDepth));
                    }
                }
            }

            using var reader = XmlReader.Create(new StringReader(text), settings);
            try
            {
                return read(reader);
            }
            catch (InvalidOperationException exception) when (reader is IXmlLineInfo place)
            {
                throw Fault(exception.GetBaseException().Message, exception, place.LineNumber, place.LinePosition);
            }
        }
        catch (XmlException exception)
        {
            throw exception.Message.Contains(nameof(settings.MaxCharactersFromEntities), StringComparison.Ordinal)
                ? BodyFault.Limit("The length of the XML's expanded entities", options.MaxXmlEntityCharacters, nameof(ParseOptions.MaxXmlEntityCharacters))
                : Fault(exception.Message, exception, exception.LineNumber, exception.LinePosition);
        }
    }

    private static BodyFault Fault(string message, Exception cause, int line, int column) =>
        new(message, cause) { Position = line > 0 ? new BodyPosition { Line = line, Column = column } : null };
}
