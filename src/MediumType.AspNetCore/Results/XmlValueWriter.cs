using System.Collections;
using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Xml;
using System.Xml.Serialization;
using MediumTypes.Shared;
using Microsoft.AspNetCore.WebUtilities;

namespace MediumTypes.AspNetCore.Internal.Writers;

[RequiresUnreferencedCode(XmlTypes.NeedsReflection)]
[RequiresDynamicCode(XmlTypes.NeedsReflection)]
internal sealed class XmlValueWriter : ValueWriter
{
    // Entitize keeps a carriage return in a value through the reader's normalisation.
    private static readonly XmlWriterSettings Settings = new() { Encoding = new UTF8Encoding(false), NewLineHandling = NewLineHandling.Entitize };
    private static readonly XmlSerializerNamespaces NoNamespaces = new([XmlQualifiedName.Empty]);

    private readonly ConcurrentDictionary<Type, XmlSerializer> _serializers = new();

    public override bool StatesCharset => true;

    // A sequence of objects maps, but then fails on whatever the objects really are.
    public override bool CanWrite(Type type) => Sequences.ItemType(type) is var item && item != typeof(object) && (XmlTypes.CanMap(type) || (item is not null && XmlTypes.CanMap(item)));

    public override bool MayWrite(Type declared) => CanWrite(declared) || (declared.IsInterface && Sequences.ItemType(declared) is null && Sequences.AsyncItemType(declared) is null);

    public override async Task WriteAsync(HttpResponse response, object value, WriteContext context)
    {
        if (!XmlTypes.CanMap(value.GetType()))
        {
            // A query or an iterator: its items go into an array, which XmlSerializer knows.
            value = new ArrayList(((IEnumerable)value).Cast<object>().ToArray()).ToArray(Sequences.ItemType(value.GetType())!);
        }

        // XmlSerializer writes synchronously, so it writes to a buffer, which moves to disk if it grows large.
        await using var buffer = new FileBufferingWriteStream(memoryThreshold: 4 << 20);
        try
        {
            using var writer = XmlWriter.Create(buffer, Settings);
            _serializers.GetOrAdd(value.GetType(), type => new XmlSerializer(type)).Serialize(writer, value, NoNamespaces);
        }
        catch (InvalidOperationException exception)
        {
            throw new UnwritableValueException(exception);
        }

        response.ContentLength = buffer.Length;
        await buffer.DrainBufferAsync(response.BodyWriter, response.HttpContext.RequestAborted);
    }
}
