using System.Text.Json;

namespace MediumTypes.AspNetCore.Internal.Writers;

/// <summary>What a writer may need besides its value.</summary>
internal readonly record struct WriteContext(Type DeclaredType, JsonSerializerOptions Json);

/// <summary>A writer found, before it sent anything, that it cannot write this value after all.</summary>
internal sealed class UnwritableValueException(Exception cause) : InvalidOperationException(cause.GetBaseException().Message, cause);

/// <summary>Writes values in one syntax, without synchronous I/O.</summary>
internal abstract class ValueWriter
{
    /// <summary>Whether Content-Type gains <c>charset=utf-8</c>.</summary>
    public virtual bool StatesCharset => false;

    /// <summary>Whether the output is UTF-8 whatever the offer says.</summary>
    public virtual bool IsAlwaysUtf8 => true;

    /// <summary>Whether a value of this run-time type can be written.</summary>
    public abstract bool CanWrite(Type type);

    /// <summary>Whether some value of this declared type can be written.</summary>
    public virtual bool MayWrite(Type declared) => CanWrite(declared);

    public abstract Task WriteAsync(HttpResponse response, object value, WriteContext context);
}
