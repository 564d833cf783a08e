using SharpYaml;
using SharpYaml.Events;

namespace MediumTypes.Formats;

/// <summary>
/// A node of a YAML document. An alias is the very node that it names, so a tree is never larger than its text.
/// </summary>
internal sealed class YamlTree
{
    private const string CoreTags = "tag:yaml.org,2002:";

    private YamlTree(NodeEvent start)
    {
        Line = start.Start.Line + 1;
        Column = start.Start.Column + 1;
        IsMapping = start is MappingStart;
        Text = (start as Scalar)?.Value;
        IsPlain = start is Scalar { Style: ScalarStyle.Plain, Tag: not (CoreTags + "str" or "!") };
        if (start.Tag is not (null or "" or "!")
            && !(start.Tag.StartsWith(CoreTags, StringComparison.Ordinal) && IsDataTag(start.Tag)))
        {
            throw Fault("A tag of its own is not supported. Only YAML's standard tags are.");
        }
    }

    public int Line { get; }

    public int Column { get; }

    /// <summary>A scalar's text; null for a collection.</summary>
    public string? Text { get; }

    /// <summary>Whether a scalar's text may stand for a number, a Boolean or null.</summary>
    public bool IsPlain { get; }

    public bool IsMapping { get; }

    /// <summary>A sequence's items, or a mapping's keys and values by turns.</summary>
    public List<YamlTree> Children => field ??= [];

    /// <summary>The one document of a text; null if it has none.</summary>
    /// <exception cref="BodyException">It is not YAML, is nested too deeply, or has a second document.</exception>
    public static YamlTree? Load(string text, int maxDepth)
    {
        try
        {
            return Load(Parser.CreateParser(new StringReader(text), maxDepth + 1), maxDepth);
        }
        catch (YamlException exception)
        {
            // The message starts with a place of its own, which counts from 0.
            string cause = exception.Message.Split("): ", 2)[^1];
            throw new BodyException(cause, exception)
            {
                Line = exception.Start.Line + 1,
                Column = exception.Start.Column + 1,
            };
        }
    }

    public BodyException Fault(string cause) => new(cause) { Line = Line, Column = Column };

    private static bool IsDataTag(string tag) => tag[CoreTags.Length..]
        is "str" or "int" or "float" or "bool" or "null" or "map" or "seq" or "binary" or "timestamp" or "merge";

    private static YamlTree? Load(IParser parser, int maxDepth)
    {
        YamlTree? root = null;
        Stack<(YamlTree Node, string? Anchor)> open = [];
        Dictionary<string, YamlTree> anchors = [];
        while (parser.MoveNext())
        {
            switch (parser.Current)
            {
                case Scalar scalar:
                    Finish(new YamlTree(scalar), scalar.Anchor);
                    break;
                case NodeEvent start:
                    var node = new YamlTree(start);
                    open.Push(
                        open.Count < maxDepth ? (node, start.Anchor) : throw node.Fault(YamlToJson.TooDeep(maxDepth)));
                    break;
                case MappingEnd or SequenceEnd:
                    (YamlTree closed, string? anchor) = open.Pop();
                    Finish(closed, anchor);
                    break;
                case AnchorAlias alias:
                    // A node has its anchor only once it is closed, so none can hold itself.
                    Finish(
                        anchors.GetValueOrDefault(alias.Value)
                            ?? throw new YamlException(
                                alias.Start, alias.End, "An alias names no finished node before it."),
                        null);
                    break;
            }
        }

        return root;

        void Finish(YamlTree node, string? anchor)
        {
            if (!string.IsNullOrEmpty(anchor))
            {
                anchors[anchor] = node;
            }

            if (open.TryPeek(out (YamlTree Node, string?) parent))
            {
                parent.Node.Children.Add(node);
            }
            else if (node is not { Text: "", IsPlain: true })
            {
                root = root is null
                    ? node
                    : throw node.Fault("The body has a second document, where one value is expected.");
            }
        }
    }
}
