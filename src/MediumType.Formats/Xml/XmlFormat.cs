using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.Json;
using System.Xml;
using System.Xml.Linq;

namespace MediumTypes.Formats;

/// <summary>XML: a document as it is, or an object in XmlSerializer's names and shape.</summary>
internal sealed class XmlFormat(IXmlObjects? objects)
    : BodyFormat("application/xml; charset=utf-8", "text/xml", "*/*+xml")
{
    // Entitize keeps a carriage return in a value through the reader's normalisation.
    private static readonly XmlWriterSettings Settings =
        new() { Encoding = new UTF8Encoding(false), NewLineHandling = NewLineHandling.Entitize };

    public XmlFormat()
        : this(RuntimeSupport.HasReflection ? new XmlModels() : null)
    {
    }

    /// <summary>For a caller who has accepted the trimming warning, and so gets objects in any app.</summary>
    [RequiresUnreferencedCode(RuntimeSupport.NeedsReflection)]
    [RequiresDynamicCode(RuntimeSupport.NeedsReflection)]
    public static XmlFormat WithReflection() => new(new XmlModels());

    public static bool IsDocument(Type type) => type == typeof(XDocument) || type == typeof(XElement);

    internal override bool CanRead(Type type, ReadSettings settings) =>
        IsDocument(type) || objects?.CanHold(type, UseOf(settings), JsonOptionsOver(settings.JsonOptions)) == true;

    protected internal override bool CanHold(Type type, JsonSerializerOptions jsonOptions) =>
        IsDocument(type) || objects?.CanHold(type, XmlUse.Write, jsonOptions) == true;

    protected internal override ValueTask<object?> ReadAsync(
        IncomingBody body, Type type, CancellationToken cancellationToken)
    {
        var source = new XmlSource(BodyText.Decode(body.Buffer.Bytes, body.MediaType, body.Settings), body.Settings);
        if (!IsDocument(type))
        {
            return new(objects!.Read(source, type, UseOf(body.Settings), JsonOptionsOver(body.Settings.JsonOptions)));
        }

        XDocument document = source.Read(XDocument.Load);
        return new(type == typeof(XElement) ? document.Root : document);
    }

    protected internal override ValueTask WriteAsync(
        OutgoingBody body, object value, Type type, CancellationToken cancellationToken)
    {
        try
        {
            using var writer = XmlWriter.Create(body.Stream, Settings);
            Write(writer, value, body);
            return ValueTask.CompletedTask;
        }
        catch (Exception exception) when (exception is InvalidOperationException or ArgumentException)
        {
            // A control character, a cycle, or a value of a type that no attribute names.
            throw new NotSupportedException(exception.GetBaseException().Message, exception);
        }
    }

    private static XmlUse UseOf(ReadSettings settings) => settings.IsRequest ? XmlUse.ReadRequest : XmlUse.ReadResponse;

    private void Write(XmlWriter writer, object value, OutgoingBody body)
    {
        switch (value)
        {
            case XDocument document:
                document.Save(writer);
                break;
            case XElement element:
                element.Save(writer);
                break;
            default:
                objects!.Write(writer, value, body.DeclaredType, body.JsonOptions);
                break;
        }
    }
}
