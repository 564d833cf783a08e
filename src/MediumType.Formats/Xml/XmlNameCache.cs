using System.Xml;

namespace MediumTypes.Formats;

/// <summary>
/// The name table for one document. For every element XmlSerializer looks up the same few strings, such as xsi's
/// namespaces, and hashing them again and again would take a third of the read.
/// </summary>
internal sealed class XmlNameCache : NameTable
{
    private readonly string?[] _recent = new string?[16];
    private int _next;

    public override string? Get(string value)
    {
        foreach (string? recent in _recent)
        {
            if (ReferenceEquals(recent, value))
            {
                return recent;
            }
        }

        string? known = base.Get(value);
        if (ReferenceEquals(known, value))
        {
            _recent[_next] = known;
            _next = (_next + 1) % _recent.Length;
        }

        return known;
    }
}
