using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace MediumTypes.AspNetCore.Internal.Writers;

internal sealed class JsonWriter : ValueWriter
{
    public static JsonWriter Instance { get; } = new();

    public override bool StatesCharset => true;

    /// <summary>As in minimal APIs, a value is written as its run-time type unless its declared type is polymorphic.</summary>
    public static JsonTypeInfo TypeInfo(object? value, Type declared, JsonSerializerOptions options)
    {
        JsonTypeInfo info = options.GetTypeInfo(declared);
        return value is null || value.GetType() == declared || info.PolymorphismOptions is not null ? info : options.GetTypeInfo(typeof(object));
    }

    public override bool CanWrite(Type type) => true;

    public override Task WriteAsync(HttpResponse response, object value, WriteContext context) =>
        JsonSerializer.SerializeAsync(response.BodyWriter, value, TypeInfo(value, context.DeclaredType, context.Json), response.HttpContext.RequestAborted);
}
