using System.Diagnostics.CodeAnalysis;
using System.Xml;
using System.Xml.Linq;
using System.Xml.Schema;
using System.Xml.Serialization;

namespace MediumTypes.Formats;

/// <summary>
/// Renames a document's elements to those that XmlSerializer expects, where only their case or a default namespace
/// differs. It also finds the elements that would fill nothing.
/// </summary>
internal sealed class XmlNames(XmlSchemaSet schemas, XmlSchemaElement expectedRoot)
{
    private static readonly XName TypeAttribute = XName.Get("type", XmlSchema.InstanceNamespace);
    private static readonly XName NilAttribute = XName.Get("nil", XmlSchema.InstanceNamespace);

    /// <summary>Null if the mapping has no valid schema, as one with its own IXmlSerializable may not.</summary>
    [RequiresUnreferencedCode(RuntimeSupport.NeedsReflection)]
    [RequiresDynamicCode(RuntimeSupport.NeedsReflection)]
    public static XmlNames? From(XmlTypeMapping mapping)
    {
        try
        {
            var exported = new XmlSchemas();
            new XmlSchemaExporter(exported).ExportTypeMapping(mapping);
            var set = new XmlSchemaSet { XmlResolver = null, CompilationSettings = { EnableUpaCheck = false } };
            foreach (XmlSchema schema in exported)
            {
                set.Add(schema);
            }

            set.Compile();
            var name = new XmlQualifiedName(mapping.XsdElementName, mapping.Namespace);
            return set.GlobalElements[name] is XmlSchemaElement root ? new XmlNames(set, root) : null;
        }
        catch (Exception exception) when (exception is XmlSchemaException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <exception cref="BodyException">The root, or every item of a list, has data that sets no member.</exception>
    public void Align(XElement root, Type type)
    {
        bool isList = Sequences.ItemType(type) is not null;
        XmlSchemaElement[] items = isList ? Children(expectedRoot.ElementSchemaType) : [];

        // A list has no name of its own in .NET, so any will do that holds only its items.
        bool holdsItems = root.HasElements && root.Elements().All(child => Match(child, items) is not null);
        if (!holdsItems && !IsNear(root.Name, expectedRoot.QualifiedName, hasLooseNamespace: true))
        {
            return;
        }

        if (Align(root, expectedRoot, isList))
        {
            return;
        }

        string found = root.Elements().FirstOrDefault()?.Name.LocalName ?? root.Name.LocalName;
        throw new BodyException(
            $"The XML sets no member of {TypeNames.Of(type)}: it has <{SafeText.Quote(found)}>, with the text " +
            $"'{SafeText.Quote(root.Value.Trim())}'.");
    }

    private static XName NameOf(XmlQualifiedName name) => XName.Get(name.Name, name.Namespace);

    private static bool IsNear(XName name, XmlQualifiedName expected, bool hasLooseNamespace) =>
        name.LocalName.Equals(expected.Name, StringComparison.OrdinalIgnoreCase)
        && (hasLooseNamespace || name.NamespaceName == expected.Namespace);

    // WCF gives prefixes to the namespaces that it makes up for nested types and lists.
    private static bool HasLooseNamespace(XElement element) =>
        element.Name.Namespace == element.GetDefaultNamespace()
        || element.Name.Namespace == element.Parent?.Annotation<XNamespace>()
        || element.Name.NamespaceName.StartsWith("http://schemas.datacontract.org/", StringComparison.Ordinal)
        || element.Name.NamespaceName.StartsWith("http://schemas.microsoft.com/2003/10/", StringComparison.Ordinal);

    private static XmlSchemaElement? Match(XElement element, XmlSchemaElement[] expected) =>
        Array.Find(expected, known => NameOf(known.QualifiedName) == element.Name)
        ?? Array.Find(expected, known => IsNear(element.Name, known.QualifiedName, HasLooseNamespace(element)));

    private static IEnumerable<XmlSchemaObject> Particles(XmlSchemaObject? particle) => particle switch
    {
        null => [],
        XmlSchemaGroupBase group => group.Items.Cast<XmlSchemaObject>().SelectMany(Particles),
        _ => [particle],
    };

    private static XmlSchemaElement[] Children(XmlSchemaType? type) =>
        [.. Particles((type as XmlSchemaComplexType)?.ContentTypeParticle).OfType<XmlSchemaElement>()];

    private static bool TakesAnything(XmlSchemaComplexType type) =>
        type.ContentType is XmlSchemaContentType.TextOnly or XmlSchemaContentType.Mixed
        || Particles(type.ContentTypeParticle).OfType<XmlSchemaAny>().Any();

    private static int AlignAttributes(XElement element, XmlSchemaComplexType type)
    {
        int known = 0;
        foreach (XmlSchemaAttribute expected in type.AttributeUses.Values)
        {
            XName name = NameOf(expected.QualifiedName);
            XAttribute? found = element.Attribute(name)
                ?? element.Attributes().FirstOrDefault(sent => IsNear(sent.Name, expected.QualifiedName, false));
            element.SetAttributeValue(name, found?.Value);
            known += found is null ? 0 : 1;
        }

        return known;
    }

    /// <summary>Aligns an element and what it holds. False if it has data, and none of that is known.</summary>
    private bool Align(XElement element, XmlSchemaElement expected, bool isList = false)
    {
        element.AddAnnotation(element.Name.Namespace);
        element.Name = NameOf(expected.QualifiedName);
        if (ActualType(element, expected) is not XmlSchemaComplexType type)
        {
            return true;
        }

        int known = AlignAttributes(element, type);
        XmlSchemaElement[] children = Children(type);
        HashSet<XName> sent = [.. element.Elements().Select(child => child.Name)];
        List<XElement> nils = [];
        foreach (XElement child in element.Elements())
        {
            if (Match(child, children) is not { } match || IsOutranked(child, match, sent))
            {
                continue;
            }

            // XmlSerializer would read WCF's null as an empty string or a blank object.
            if (!match.IsNillable && child.Attribute(NilAttribute)?.Value is "true" or "1")
            {
                nils.Add(child);
            }

            known += Align(child, match) || !isList ? 1 : 0;
        }

        bool hasData = !string.IsNullOrWhiteSpace(element.Value) || element.HasElements
            || element.Attributes().Any(
                found => !found.IsNamespaceDeclaration && found.Name.Namespace == XNamespace.None);
        nils.Remove();
        bool hasMembers = children.Length > 0 || type.AttributeUses.Count > 0;
        return known > 0 || !hasData || !hasMembers || TakesAnything(type);
    }

    private static bool IsOutranked(XElement element, XmlSchemaElement match, HashSet<XName> sent) =>
        match.MaxOccurs == 1 && element.Name != NameOf(match.QualifiedName)
        && sent.Contains(NameOf(match.QualifiedName));

    /// <summary>
    /// The derived type that <c>xsi:type</c> names, which is rewritten to be found; else the declared type.
    /// </summary>
    private XmlSchemaType? ActualType(XElement element, XmlSchemaElement expected)
    {
        if (element.Attribute(TypeAttribute) is not { } stated)
        {
            return expected.ElementSchemaType;
        }

        string name = stated.Value[(stated.Value.IndexOf(':') + 1)..];
        XmlSchemaType? derived = schemas.GlobalTypes.Values.Cast<XmlSchemaType>().FirstOrDefault(
            type => name.Equals(type.Name, StringComparison.OrdinalIgnoreCase)
                && XmlSchemaType.IsDerivedFrom(type, expected.ElementSchemaType, XmlSchemaDerivationMethod.Empty));
        if (derived is null)
        {
            return expected.ElementSchemaType;
        }

        // No prefix can stand for "no namespace", so that needs the default one.
        string space = derived.QualifiedName.Namespace;
        if (space.Length == 0)
        {
            element.SetAttributeValue("xmlns", "");
            stated.Value = derived.Name!;
        }
        else
        {
            element.SetAttributeValue(XNamespace.Xmlns + "derived", space);
            stated.Value = $"derived:{derived.Name}";
        }

        return derived;
    }
}
