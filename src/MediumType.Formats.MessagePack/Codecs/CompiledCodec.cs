using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using System.Text.Json.Serialization.Metadata;
using Nerdbank.MessagePack;

namespace MediumTypes.Formats;

/// <summary>An object or a scalar, through code that is compiled when it is first needed.</summary>
[RequiresUnreferencedCode(Codecs.NeedsReflection)]
[RequiresDynamicCode(Codecs.NeedsReflection)]
internal sealed class CompiledCodec<T>(JsonTypeInfo contract) : Codec<T>
{
    private Writer? _write;
    private Reader? _read;

    private delegate void Writer(ref MessagePackWriter writer, T? value, int room);

    private delegate T? Reader(ref MessagePackReader reader, int room);

    public override void Write(ref MessagePackWriter writer, T? value, int room)
    {
        if (value is null)
        {
            writer.WriteNil();
            return;
        }

        _write ??= CompileWriter();
        _write(ref writer, value, room);
    }

    public override T? Read(ref MessagePackReader reader, int room)
    {
        if (default(T) is null && reader.TryReadNil())
        {
            return default;
        }

        _read ??= CompileReader();
        return _read(ref reader, room);
    }

    private Writer CompileWriter()
    {
        ParameterExpression writer = Expression.Parameter(typeof(MessagePackWriter).MakeByRefType());
        ParameterExpression value = Expression.Parameter(typeof(T));
        ParameterExpression room = Expression.Parameter(typeof(int));
        Expression code = contract.Kind == JsonTypeInfoKind.Object
            ? new ObjectCode(contract, room).Write(writer, value)
            : Codecs.Write(contract, writer, value, room);
        return Expression.Lambda<Writer>(code, writer, value, room).Compile();
    }

    private Reader CompileReader()
    {
        ParameterExpression reader = Expression.Parameter(typeof(MessagePackReader).MakeByRefType());
        ParameterExpression room = Expression.Parameter(typeof(int));
        Expression code = contract.Kind == JsonTypeInfoKind.Object
            ? new ObjectCode(contract, room).Read(reader)
            : Codecs.Read(contract, reader, room);
        return Expression.Lambda<Reader>(code, reader, room).Compile();
    }
}
