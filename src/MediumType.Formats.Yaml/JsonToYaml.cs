using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using SharpYaml;
using SharpYaml.Events;

namespace MediumTypes.Formats;

/// <summary>Writes JSON's tokens as YAML.</summary>
internal static partial class JsonToYaml
{
    private static readonly SearchValues<char> PlainCharacters =
        SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 _-./@()");

    // YAML 1.1 reads these as Booleans or null, and many parsers still do.
    private static readonly HashSet<string> Keywords =
        new(["y", "n", "yes", "no", "on", "off", "true", "false", "null"], StringComparer.OrdinalIgnoreCase);

    public static string Write(ReadOnlySpan<byte> json, YamlSerializerOptions options)
    {
        using var output =
            new StringWriter(new StringBuilder(json.Length), CultureInfo.InvariantCulture) { NewLine = "\n" };

        // SharpYaml's YamlWriter leaves a key such as "no" bare, so its emitter is used.
        var yaml = new Emitter(output, options.IndentSize, bestWidth: int.MaxValue);
        YamlStyle style = options.WriteIndented ? YamlStyle.Block : YamlStyle.Flow;
        yaml.Emit(new StreamStart());
        yaml.Emit(new DocumentStart());
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = int.MaxValue });
        while (reader.Read())
        {
            yaml.Emit(reader.TokenType switch
            {
                JsonTokenType.StartObject => new MappingStart(null, null, true, style),
                JsonTokenType.EndObject => new MappingEnd(),
                JsonTokenType.StartArray => new SequenceStart(null, null, true, style),
                JsonTokenType.EndArray => new SequenceEnd(),
                JsonTokenType.PropertyName or JsonTokenType.String => Text(reader.GetString()!),
                _ => new Scalar(Encoding.UTF8.GetString(reader.ValueSpan), ScalarStyle.Plain),
            });
        }

        yaml.Emit(new DocumentEnd(isImplicit: true));
        yaml.Emit(new StreamEnd());
        return WideEscape().Replace(output.ToString(), MendEscape);
    }

    // The emitter writes an emoji as \xD83D\xDE00, which is YAML for other text.
    private static string MendEscape(Match escape)
    {
        string[] units = escape.Value.Split(@"\x", StringSplitOptions.RemoveEmptyEntries);
        return units switch
        {
            [var high, var low] => $"{(char)Convert.ToUInt16(high, 16)}{(char)Convert.ToUInt16(low, 16)}",
            [{ Length: 4 } single] => $@"\u{single}",
            _ => escape.Value,
        };
    }

    // An escaped backslash is matched too, so that its second half starts nothing.
    [GeneratedRegex(@"\\\\|\\xD[89AB][0-9A-F]{2}\\xD[C-F][0-9A-F]{2}|\\xFFF[EF]")]
    private static partial Regex WideEscape();

    private static Scalar Text(string text) =>
        new(text, IsPlainlyText(text) ? ScalarStyle.Plain : ScalarStyle.DoubleQuoted);

    /// <summary>Whether every parser reads this as the same string without quotes.</summary>
    private static bool IsPlainlyText(string text) =>
        text is [var first, ..] and [.., not ' '] && char.IsAsciiLetter(first)
        && !text.AsSpan().ContainsAnyExcept(PlainCharacters)
        && (text.Length > 5 || !Keywords.Contains(text));
}
