using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Xml;
using System.Xml.Linq;
using System.Xml.Schema;
using System.Xml.Serialization;

namespace MediumTypes.Formats;

/// <summary>Writes or reads one type through XmlSerializer.</summary>
[RequiresUnreferencedCode(RuntimeSupport.NeedsReflection)]
[RequiresDynamicCode(RuntimeSupport.NeedsReflection)]
internal sealed class XmlModel
{
    // Generated code is never unloaded, so it is shared by all JSON options that lead to the same members.
    private static readonly ConcurrentDictionary<string, Lazy<Generated>> BySignature = new();

    private readonly XmlShape _root;
    private readonly Generated _generated;
    private readonly XmlCopier _copier;
    private readonly XmlSerializerNamespaces _namespaces;

    /// <exception cref="InvalidOperationException">XmlSerializer refuses one of the types.</exception>
    public XmlModel(XmlTypeGraph graph)
    {
        _root = graph.Root;
        _generated = BySignature.GetOrAdd(graph.Signature, _ => new(() => new Generated(graph))).Value;
        _copier = new XmlCopier(graph, _generated.StandIns);
        _namespaces = new([graph.IsPolymorphic ? new("xsi", XmlSchema.InstanceNamespace) : XmlQualifiedName.Empty]);
    }

    public void Write(XmlWriter writer, object value) =>
        _generated.Serializer.Value.Serialize(writer, _copier.ToStandIn(value, _root), _namespaces);

    public object? Read(XmlSource source)
    {
        bool isExact = true;
        object? value = source.Read(reader =>
        {
            XmlSerializer serializer = _generated.Serializer.Value;
            if (!serializer.CanDeserialize(reader))
            {
                isExact = false;
                return null;
            }

            var events = new XmlDeserializationEvents
            {
                OnUnknownNode = (_, node) => isExact &= node.NamespaceURI == XmlSchema.InstanceNamespace,
            };
            return serializer.Deserialize(reader, events);
        });
        return _copier.FromStandIn(isExact ? value : ReadLoosely(source), _root);
    }

    private object? ReadLoosely(XmlSource source)
    {
        XDocument document = source.Read(reader => XDocument.Load(reader, LoadOptions.SetLineInfo));
        _generated.Names.Value?.Align(document.Root!, _root.Type);
        using XmlReader aligned = document.CreateReader();
        return XmlSource.Explaining(aligned, _generated.Serializer.Value.Deserialize);
    }

    [RequiresUnreferencedCode(RuntimeSupport.NeedsReflection)]
    [RequiresDynamicCode(RuntimeSupport.NeedsReflection)]
    private sealed class Generated
    {
        public Generated(XmlTypeGraph graph)
        {
            StandIns = new XmlStandIns(graph);
            var importer = new XmlReflectionImporter(StandIns.Overrides);
            XmlRootAttribute? listName = graph.Root.Kind == XmlKind.List
                ? new XmlAttributes(graph.Root.Type).XmlRoot
                : null;
            XmlTypeMapping mapping = importer.ImportTypeMapping(StandIns.TypeFor(graph.Root), listName);
            foreach (XmlShape derived in graph.Shapes.Where(shape => shape.Base is not null))
            {
                importer.IncludeType(StandIns.TypeFor(derived));
            }

            Serializer = new(() => new XmlSerializer(mapping));
            Names = new(() => XmlNames.From(mapping));
        }

        public XmlStandIns StandIns { get; }

        public Lazy<XmlSerializer> Serializer { get; }

        public Lazy<XmlNames?> Names { get; }
    }
}
