namespace MediumTypes.AspNetCore.Internal.Writers;

internal sealed class DelegateWriter<T>(Func<HttpResponse, T, CancellationToken, Task> write) : ValueWriter
{
    public override bool IsAlwaysUtf8 => false;

    public override bool CanWrite(Type type) => typeof(T).IsAssignableFrom(type);

    public override bool MayWrite(Type declared) => CanWrite(declared) || declared.IsAssignableFrom(typeof(T));

    public override Task WriteAsync(HttpResponse response, object value, WriteContext context) => write(response, (T)value, response.HttpContext.RequestAborted);
}
