using System.Buffers;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using SharpYaml;

namespace MediumTypes.Formats;

/// <summary>
/// Turns a YAML tree into JSON, and reads that. A plain scalar is read by YAML 1.2's core schema, unless its member is
/// a string: a version "1.10" or a code "0x1F" then stays as it is written.
/// </summary>
internal sealed partial class YamlToJson(int textLength, int maxDepth, YamlDuplicateKeyHandling duplicates)
{
    private const int MaxGrowth = 10;
    private const int AlwaysAllowed = 1 << 20;

    private readonly long _maxSize = AlwaysAllowed + (long)MaxGrowth * textLength;
    private readonly ArrayBufferWriter<byte> _output = new(textLength + 256);

    // Each value, in the order in which its JSON starts.
    private readonly List<YamlTree> _written = [];
    private long _size;

    public static string TooDeep(int maxDepth) => $"The YAML's depth is past the limit of {maxDepth}.";

    public object? Read(YamlTree root, JsonTypeInfo contract)
    {
        var options = new JsonWriterOptions
        {
            Encoder = contract.Options.Encoder,
            SkipValidation = true,
            MaxDepth = maxDepth + 1,
        };
        using (var json = new Utf8JsonWriter(_output, options))
        {
            Write(json, root, contract);
        }

        try
        {
            return MemberMap.FromJson(_output.WrittenSpan, contract);
        }
        catch (BodyException fault) when (NodeAt(fault.InnerException as JsonException) is { } node)
        {
            throw new BodyException(fault.Message, fault.InnerException)
            {
                Line = node.Line,
                Column = node.Column,
                Path = fault.Path,
            };
        }
    }

    private static JsonTypeInfo? ContractInside(JsonTypeInfo? owner, string? key)
    {
        Type? type = owner?.ElementType;
        for (int i = 0; type is null && owner?.Kind == JsonTypeInfoKind.Object && i < owner.Properties.Count; i++)
        {
            JsonPropertyInfo member = owner.Properties[i];
            type = member.Name.Equals(key, StringComparison.OrdinalIgnoreCase) ? member.PropertyType : null;
        }

        return type is not null && owner!.Options.TryGetTypeInfo(type, out JsonTypeInfo? inside) ? inside : null;
    }

    private static void WritePlain(Utf8JsonWriter json, string text)
    {
        if (text is "true" or "True" or "TRUE" or "false" or "False" or "FALSE")
        {
            json.WriteBooleanValue(text.Length == "true".Length);
        }
        else if (JsonNumber().IsMatch(text))
        {
            json.WriteRawValue(text, skipInputValidation: true);
        }
        else if (OtherNumber().IsMatch(text)
            && decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number))
        {
            json.WriteNumberValue(number);
        }
        else if (RadixNumber().IsMatch(text))
        {
            json.WriteNumberValue(Convert.ToUInt64(text[2..], text[1] == 'x' ? 16 : 8));
        }
        else
        {
            json.WriteStringValue(text.ToLowerInvariant() switch
            {
                ".inf" or "+.inf" => "Infinity",
                "-.inf" => "-Infinity",
                ".nan" => "NaN",
                _ => text,
            });
        }
    }

    [GeneratedRegex(@"^-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?\z")]
    private static partial Regex JsonNumber();

    [GeneratedRegex(@"^[-+]?(?:\.[0-9]+|[0-9]+(?:\.[0-9]*)?)\z")]
    private static partial Regex OtherNumber();

    [GeneratedRegex(@"^0(?:x[0-9a-fA-F]{1,16}|o[0-7]{1,21})\z")]
    private static partial Regex RadixNumber();

    /// <summary>The node whose JSON the serializer stopped at.</summary>
    private YamlTree? NodeAt(JsonException? exception)
    {
        var reader = new Utf8JsonReader(_output.WrittenSpan, new JsonReaderOptions { MaxDepth = maxDepth + 1 });
        int index = -1;
        while (reader.BytesConsumed < exception?.BytePositionInLine && reader.Read())
        {
            index += reader.TokenType is JsonTokenType.PropertyName or JsonTokenType.EndObject or JsonTokenType.EndArray
                ? 0
                : 1;
        }

        return _written.ElementAtOrDefault(index);
    }

    private void Write(Utf8JsonWriter json, YamlTree node, JsonTypeInfo? expected)
    {
        Count(node);
        _written.Add(node);
        if (node.Text is { } text)
        {
            WriteScalar(json, node, text, expected);
            return;
        }

        // Aliases can make a document deeper than its text.
        if (json.CurrentDepth == maxDepth)
        {
            throw node.Fault(TooDeep(maxDepth));
        }

        if (node.IsMapping)
        {
            json.WriteStartObject();
            foreach ((string key, YamlTree value) in EntriesOf(node, depth: 0))
            {
                json.WritePropertyName(key);
                Write(json, value, ContractInside(expected, key));
            }

            json.WriteEndObject();
            return;
        }

        json.WriteStartArray();
        JsonTypeInfo? item = ContractInside(expected, null);
        node.Children.ForEach(child => Write(json, child, item));
        json.WriteEndArray();
    }

    private static void WriteScalar(Utf8JsonWriter json, YamlTree node, string text, JsonTypeInfo? expected)
    {
        if (node.IsPlain && text is ("" or "~" or "null" or "Null" or "NULL"))
        {
            json.WriteNullValue();
        }
        else if (node.IsPlain && expected?.Type != typeof(string))
        {
            WritePlain(json, text);
        }
        else
        {
            json.WriteStringValue(text);
        }
    }

    /// <summary>A mapping's own entries, and then those that its "&lt;&lt;" keys merge in.</summary>
    private Dictionary<string, YamlTree> EntriesOf(YamlTree mapping, int depth)
    {
        Dictionary<string, YamlTree> entries = new(mapping.Children.Count / 2);
        List<YamlTree> merged = [];
        for (int i = 0; i < mapping.Children.Count; i += 2)
        {
            (YamlTree key, YamlTree value) = (mapping.Children[i], mapping.Children[i + 1]);
            Count(key);
            if (key is { Text: "<<", IsPlain: true })
            {
                merged.AddRange(value.Text is null && !value.IsMapping ? value.Children : [value]);
            }
            else if (!entries.TryAdd(
                key.Text ?? throw key.Fault("A key is a collection, where text is expected."), value))
            {
                entries[key.Text] = duplicates switch
                {
                    YamlDuplicateKeyHandling.FirstWins => entries[key.Text],
                    YamlDuplicateKeyHandling.LastWins => value,
                    _ => throw key.Fault("A mapping has this key twice."),
                };
            }
        }

        foreach (YamlTree source in merged)
        {
            Count(source);
            if (!source.IsMapping || depth == maxDepth)
            {
                throw source.Fault(source.IsMapping ? TooDeep(maxDepth) : "Only a mapping can be merged.");
            }

            foreach ((string key, YamlTree value) in EntriesOf(source, depth + 1))
            {
                entries.TryAdd(key, value);
            }
        }

        return entries;
    }

    private void Count(YamlTree node)
    {
        _size += 1 + (node.Text?.Length ?? 0);
        if (_size > _maxSize)
        {
            throw node.Fault($"The YAML's aliases expand past the limit of {_maxSize} characters.");
        }
    }
}
