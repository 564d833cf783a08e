using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;
using Nerdbank.MessagePack;
using PolyType;
using PolyType.ReflectionProvider;

namespace MediumTypes.Formats;

/// <summary>Lets one of the library's own converters write and read its type, wherever in a value that is.</summary>
[RequiresUnreferencedCode(Codecs.NeedsReflection)]
[RequiresDynamicCode(Codecs.NeedsReflection)]
internal static class LibraryConverter
{
    public static JsonConverter For(MessagePackConverter converter, MessagePackSerializer serializer)
    {
        Type typed = converter.GetType();
        while (!typed.IsGenericType || typed.GetGenericTypeDefinition() != typeof(MessagePackConverter<>))
        {
            typed = typed.BaseType!;
        }

        ITypeShape shape = ReflectionTypeShapeProvider.Default.GetTypeShape(typed.GenericTypeArguments[0]);
        return (JsonConverter)Activator.CreateInstance(typeof(Of<>).MakeGenericType(shape.Type), serializer, shape)!;
    }

    private sealed class Of<T>(MessagePackSerializer serializer, ITypeShape shape) : JsonConverter<T>
    {
        public override T? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var packed = new ArrayBufferWriter<byte>();
            var writer = new MessagePackWriter(packed);
            PackedJson.Write(ref writer, JsonElement.ParseValue(ref reader));
            writer.Flush();
            return (T?)serializer.DeserializeObject(packed.WrittenMemory, shape);
        }

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            PackedJson.WriteRaw(writer, serializer.SerializeObject(value, shape));
    }
}
