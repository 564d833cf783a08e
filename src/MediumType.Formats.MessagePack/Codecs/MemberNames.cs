using System.Buffers;
using System.Text;
using System.Text.Json.Serialization.Metadata;
using Nerdbank.MessagePack;

namespace MediumTypes.Formats;

/// <summary>The keys of an object's map.</summary>
internal sealed class MemberNames(JsonPropertyInfo[] members)
{
    private readonly byte[][] _utf8 = [.. members.Select(member => Encoding.UTF8.GetBytes(member.Name))];

    private readonly Dictionary<string, int> _indexes =
        members.Index().ToDictionary(
            member => member.Item.Name, member => member.Index, StringComparer.OrdinalIgnoreCase);

    /// <summary>Each name as MessagePack.</summary>
    public byte[][] Packed { get; } = [.. members.Select(member => Pack(member.Name))];

    public static void Write(ref MessagePackWriter writer, byte[] packed) => writer.WriteRaw(packed);

    /// <summary>
    /// Reads a key, and gives its member's index, or -1. Keys nearly always come in their members' order.
    /// </summary>
    public int Read(ref MessagePackReader reader, int previous)
    {
        int expected = previous + 1;
        ReadOnlySpan<byte> key = reader.ReadStringSpan();
        if ((uint)expected < (uint)_utf8.Length && _utf8[expected].AsSpan().SequenceEqual(key))
        {
            return expected;
        }

        for (int i = 0; i < _utf8.Length; i++)
        {
            if (_utf8[i].AsSpan().SequenceEqual(key))
            {
                return i;
            }
        }

        return _indexes.GetValueOrDefault(Encoding.UTF8.GetString(key), -1);
    }

    /// <summary>Steps over a value that no member wants.</summary>
    public static void Skip(ref MessagePackReader reader, int room)
    {
        if (reader.NextMessagePackType is MessagePackType.Array or MessagePackType.Map)
        {
            // This keeps to the limit on depth.
            PackedJson.ToJson(ref reader, room);
        }
        else
        {
            reader.Skip(new SerializationContext());
        }
    }

    private static byte[] Pack(string name)
    {
        var bytes = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(bytes);
        writer.Write(name);
        writer.Flush();
        return bytes.WrittenSpan.ToArray();
    }
}
