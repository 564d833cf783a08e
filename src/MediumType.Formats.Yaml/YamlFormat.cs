using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using SharpYaml;
using SharpYaml.Serialization;

namespace MediumTypes.Formats;

/// <summary>YAML, as <c>application/yaml</c>, with the members, names and converters that JSON has.</summary>
/// <param name="options">
/// SharpYaml's <c>IndentSize</c>, <c>WriteIndented</c> and <c>DuplicateKeyHandling</c>. The JSON options choose the
/// members.
/// </param>
public sealed class YamlFormat(YamlSerializerOptions? options = null)
    : BodyFormat("application/yaml", "text/yaml", "application/x-yaml", "*/*+yaml")
{
    private static readonly MemberMap Members = new()
    {
        Includes = attribute => attribute is YamlIncludeAttribute or YamlPropertyNameAttribute,
        Excludes = attribute => attribute is YamlIgnoreAttribute,
        Renames = attribute => (attribute as YamlPropertyNameAttribute)?.Name,
    };

    private readonly YamlSerializerOptions _options = options ?? YamlSerializerOptions.Default;

    /// <inheritdoc/>
    protected override bool CanHold(Type type, JsonSerializerOptions jsonOptions) =>
        Members.GetContract(type, jsonOptions) is not null;

    /// <inheritdoc/>
    protected override async ValueTask<object?> ReadAsync(
        IncomingBody body, Type type, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(body);
        string text = await body.ReadTextAsync(cancellationToken).ConfigureAwait(false);
        if (type == typeof(string))
        {
            return ReadString(text, body.MaxDepth);
        }

        JsonTypeInfo contract = Members.GetContract(type, body.JsonOptions)!;
        YamlTree? root = YamlTree.Load(text, body.MaxDepth);
        return root is null
            ? null
            : new YamlToJson(text.Length, body.MaxDepth, _options.DuplicateKeyHandling).Read(root, contract);
    }

    /// <inheritdoc/>
    protected override ValueTask WriteAsync(
        OutgoingBody body, object value, Type type, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(body);
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(value, Members.GetContract(type, body.JsonOptions)!);
        body.Write(JsonToYaml.Write(json, _options));
        return ValueTask.CompletedTask;
    }

    /// <summary>
    /// A document that is one scalar gives that. Whoever asks for any other as a string wants its text.
    /// </summary>
    private static string ReadString(string text, int maxDepth)
    {
        try
        {
            return YamlTree.Load(text, maxDepth)?.Text ?? text;
        }
        catch (BodyException)
        {
            return text;
        }
    }
}
