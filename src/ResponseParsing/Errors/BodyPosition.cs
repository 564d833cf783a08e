namespace ResponseParsing;

/// <summary>Where in a body decoding failed. Each part is null if the format does not tell it.</summary>
public sealed class BodyPosition
{
    internal BodyPosition()
    {
    }

    /// <summary>The number, from 1, of the streamed item. The other parts then count within that item.</summary>
    public long? Item { get; internal set; }

    /// <summary>The line, from 1.</summary>
    public long? Line { get; internal init; }

    /// <summary>The column, from 1: in bytes for JSON, and in characters for XML.</summary>
    public long? Column { get; internal init; }

    /// <summary>The offset, from 0, of a byte that is invalid in its charset.</summary>
    public long? Offset { get; internal init; }

    /// <summary>The JSON path, such as <c>$.pets[2].id</c>.</summary>
    public string? Path { get; internal init; }

    /// <summary>The known parts, in words.</summary>
    public override string ToString()
    {
        (string Name, object? Value)[] parts = [("item", Item), ("line", Line), ("column", Column), ("byte", Offset), ("path", Path)];
        return string.Join(", ", parts.Where(part => part.Value is not null).Select(part => $"{part.Name} {part.Value}"));
    }
}
