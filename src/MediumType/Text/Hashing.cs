namespace MediumTypes.Internal;

/// <summary>A hash with a seed for each process, so that a sender cannot prepare names that collide.</summary>
internal static class Hashing
{
    private static readonly uint Seed = (uint)Guid.NewGuid().GetHashCode();

    public static uint Mix(uint hash, char c)
    {
        hash = (hash ^ c) * 0x9E3779B1;
        return hash ^ (hash >> 15);
    }

    public static uint OfName(ReadOnlySpan<char> name)
    {
        uint hash = Seed;
        foreach (char c in name)
        {
            hash = Mix(hash, AsciiCase.Lower(c));
        }

        return hash;
    }
}
