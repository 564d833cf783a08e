using System.Xml;

namespace MediumTypes.Formats;

/// <summary>
/// A document's text, which can be read any number of times within the limits. Nothing external is fetched.
/// </summary>
internal sealed class XmlSource
{
    private readonly string _text;
    private readonly ReadSettings _limits;
    private readonly XmlReaderSettings _settings;

    /// <exception cref="BodyException">The document is nested too deeply.</exception>
    public XmlSource(string text, ReadSettings limits)
    {
        // A script that prints a line before the declaration would make the document invalid.
        _text = text.AsSpan().TrimStart().StartsWith("<?xml") ? text.TrimStart() : text;
        _limits = limits;
        _settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Parse,
            XmlResolver = null,
            NameTable = new XmlNameCache(),
            MaxCharactersFromEntities = limits.MaxXmlEntityCharacters,
        };

        // XmlReader has no limit on depth, and XmlSerializer recurses.
        if (!IsPlainlyShallow(_text, limits.MaxXmlDepth))
        {
            Read(CheckDepth);
        }
    }

    /// <summary>Runs a read, and gives XmlSerializer's failure its cause and its place.</summary>
    public static T Explaining<T>(XmlReader reader, Func<XmlReader, T> read)
    {
        try
        {
            return read(reader);
        }
        catch (InvalidOperationException exception) when (exception.InnerException is not XmlException)
        {
            var place = (IXmlLineInfo)reader;
            string cause = SafeText.Line(exception.GetBaseException().Message, 2 * SafeText.QuoteLength);
            throw Fault(cause, exception, place.LineNumber, place.LinePosition);
        }
    }

    public T Read<T>(Func<XmlReader, T> read)
    {
        try
        {
            using var reader = XmlReader.Create(new StringReader(_text), _settings);
            T value = Explaining(reader, read);
            while (reader.Read())
            {
                // What follows the root must be valid too.
            }

            return value;
        }
        catch (Exception exception) when ((exception as XmlException ?? exception.InnerException) is XmlException cause
            && exception is not BodyException)
        {
            if (cause.Message.Contains(nameof(_settings.MaxCharactersFromEntities), StringComparison.Ordinal))
            {
                throw BodyException.PastLimit(
                    "The length of the XML's expanded entities",
                    _limits.MaxXmlEntityCharacters,
                    nameof(_limits.MaxXmlEntityCharacters));
            }

            throw Fault(cause.Message, cause, cause.LineNumber, cause.LinePosition);
        }
    }

    private static BodyException Fault(string message, Exception cause, int line, int column) =>
        new(message, cause) { Line = line > 0 ? line : null, Column = line > 0 ? column : null };

    /// <summary>Counts tags without parsing. An empty element counts as open, so the count is never too low.</summary>
    private static bool IsPlainlyShallow(ReadOnlySpan<char> text, int maxDepth)
    {
        text = text.StartsWith("<?xml ") ? text[2..] : text;
        int depth = 0;
        for (int i = 0; i < text.Length - 1; i++)
        {
            if (text[i] != '<')
            {
                continue;
            }

            char next = text[i + 1];
            depth += next == '/' ? -1 : 1;

            // A comment, CDATA or an entity could hide tags, or hold false ones.
            if (depth > maxDepth || next is '!' or '?')
            {
                return false;
            }
        }

        return true;
    }

    private bool CheckDepth(XmlReader reader)
    {
        while (reader.Read())
        {
            if (reader.NodeType == XmlNodeType.Element && reader.Depth >= _limits.MaxXmlDepth)
            {
                throw BodyException.PastLimit("The XML's depth", _limits.MaxXmlDepth, nameof(_limits.MaxXmlDepth));
            }
        }

        return true;
    }
}
