using System.Text;

namespace MediumTypes.AspNetCore.Internal.Writers;

internal sealed class PlainTextWriter : ValueWriter
{
    public static PlainTextWriter Instance { get; } = new();

    public override bool StatesCharset => true;

    public override bool CanWrite(Type type) => type == typeof(string);

    public override Task WriteAsync(HttpResponse response, object value, WriteContext context)
    {
        response.ContentLength = Encoding.UTF8.GetByteCount((string)value);
        return response.WriteAsync((string)value);
    }
}
