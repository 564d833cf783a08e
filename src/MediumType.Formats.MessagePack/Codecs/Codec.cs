using System.Buffers;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Nerdbank.MessagePack;

namespace MediumTypes.Formats;

/// <summary>
/// Writes and reads one type straight to and from MessagePack. Reading takes only the usual form, and throws for any
/// other. Each call is told how many more levels it may go down.
/// </summary>
internal abstract class Codec
{
    public abstract void WriteObject(ref MessagePackWriter writer, object value, int room);

    public abstract object? ReadObject(ref MessagePackReader reader, int room);

    /// <summary>The room inside a map or an array.</summary>
    public static int Deeper(int room) =>
        room > 0 ? room - 1 : throw new NotSupportedException("The value is nested too deeply, or has a cycle.");
}

/// <inheritdoc/>
internal abstract class Codec<T> : Codec
{
    public abstract void Write(ref MessagePackWriter writer, T? value, int room);

    public abstract T? Read(ref MessagePackReader reader, int room);

    public sealed override void WriteObject(ref MessagePackWriter writer, object value, int room) =>
        Write(ref writer, (T)value, room);

    public sealed override object? ReadObject(ref MessagePackReader reader, int room) => Read(ref reader, room);
}

/// <summary>Any type, by way of JSON.</summary>
internal sealed class JsonCodec<T>(JsonTypeInfo<T?> contract) : Codec<T>
{
    public override void Write(ref MessagePackWriter writer, T? value, int room) =>
        PackedJson.Write(ref writer, JsonSerializer.SerializeToElement(value, contract));

    public override T? Read(ref MessagePackReader reader, int room) =>
        JsonSerializer.Deserialize(PackedJson.ToJson(ref reader, room), contract);
}

internal sealed class NullableCodec<T>(Codec<T> inner) : Codec<T?>
    where T : struct
{
    public override void Write(ref MessagePackWriter writer, T? value, int room)
    {
        if (value is { } present)
        {
            inner.Write(ref writer, present, room);
        }
        else
        {
            writer.WriteNil();
        }
    }

    public override T? Read(ref MessagePackReader reader, int room) =>
        reader.TryReadNil() ? null : inner.Read(ref reader, room);
}

/// <summary>An enum whose members are packed ahead of time, as JSON has them: by number or by name.</summary>
internal sealed class EnumCodec<T> : Codec<T>
    where T : struct, Enum
{
    private readonly JsonCodec<T> _other;
    private readonly Dictionary<T, byte[]> _packed = [];
    private readonly (byte[] Packed, T Value)[] _members;

    public EnumCodec(JsonTypeInfo<T> contract)
    {
        _other = new JsonCodec<T>(contract);
        foreach (T member in Enum.GetValues<T>())
        {
            var bytes = new ArrayBufferWriter<byte>();
            var writer = new MessagePackWriter(bytes);
            _other.Write(ref writer, member, room: 0);
            writer.Flush();
            _packed[member] = bytes.WrittenSpan.ToArray();
        }

        _members = [.. _packed.Select(member => (member.Value, member.Key))];
    }

    public override void Write(ref MessagePackWriter writer, T value, int room)
    {
        if (_packed.TryGetValue(value, out byte[]? packed))
        {
            writer.WriteRaw(packed);
        }
        else
        {
            _other.Write(ref writer, value, room);
        }
    }

    public override T Read(ref MessagePackReader reader, int room)
    {
        ReadOnlySpan<byte> next = Scalars.Unread(in reader);
        foreach ((byte[] packed, T value) in _members)
        {
            if (next[0] == packed[0] && next.StartsWith(packed))
            {
                reader.ReadRaw(packed.Length);
                return value;
            }
        }

        return _other.Read(ref reader, room);
    }
}
