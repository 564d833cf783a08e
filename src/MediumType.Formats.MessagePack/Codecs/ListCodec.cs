using System.Runtime.InteropServices;
using System.Text.Json.Serialization.Metadata;
using Nerdbank.MessagePack;

namespace MediumTypes.Formats;

/// <summary>A sequence. An array, and whatever a list is, are read directly too.</summary>
internal sealed class ListCodec<TList, T>(JsonTypeInfo<TList?> contract, Lazy<Codec> itemCodec) : Codec<TList>
    where TList : class, IEnumerable<T?>
{
    // A count is the sender's claim, so it reserves no more than this.
    private const int MaxReserved = 4096;

    public override void Write(ref MessagePackWriter writer, TList? value, int room)
    {
        if (value is null)
        {
            writer.WriteNil();
            return;
        }

        ReadOnlySpan<T?> items = value switch
        {
            T?[] array => array,
            List<T?> list => CollectionsMarshal.AsSpan(list),
            _ => value.ToArray(),
        };
        var codec = (Codec<T>)itemCodec.Value;
        room = Deeper(room);
        writer.WriteArrayHeader(items.Length);
        foreach (T? item in items)
        {
            codec.Write(ref writer, item, room);
        }
    }

    public override TList? Read(ref MessagePackReader reader, int room)
    {
        if (reader.TryReadNil())
        {
            return null;
        }

        if (typeof(TList) != typeof(T[]) && !typeof(TList).IsAssignableFrom(typeof(List<T>)))
        {
            return new JsonCodec<TList>(contract).Read(ref reader, room);
        }

        var codec = (Codec<T>)itemCodec.Value;
        room = Deeper(room);
        int count = reader.ReadArrayHeader();
        var items = new List<T?>(Math.Min(count, MaxReserved));
        for (int i = 0; i < count; i++)
        {
            items.Add(codec.Read(ref reader, room));
        }

        return items as TList ?? items.ToArray() as TList;
    }
}
