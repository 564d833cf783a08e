using System.Text.Json;
using SharpYaml;
using SharpYaml.Serialization;

namespace MediumTypes.Formats.Tests;

public class YamlTests
{
    private static readonly YamlFormat Yaml = new();

    [Theory]
    [InlineData(
        "a: no\nb: ~\nc: 0x1F\nd: +.5\ne: '1'\nf: TRUE\ng: !!str 2\nh: 007",
        """{"a":"no","b":null,"c":31,"d":0.5,"e":"1","f":true,"g":"2","h":7}""")]
    [InlineData(
        "a: &x {b: 1, c: 2}\nd: {c: 3, <<: *x}\ne: *x", """{"a":{"b":1,"c":2},"d":{"c":3,"b":1},"e":{"b":1,"c":2}}""")]
    [InlineData("---\n- |\n  a\n- 1\n...\n---\n", """["a\n",1]""")]
    public async Task The_core_schema_anchors_and_merges_are_read(string yaml, string json) =>
        Assert.Equal(json, (await Yaml.ReadAsync<JsonElement>(yaml)).GetRawText());

    [Theory]
    [InlineData("1.10")]
    [InlineData("0x1F")]
    [InlineData("True")]
    public async Task A_string_member_keeps_its_text(string text) =>
        Assert.Equal(text, (await Yaml.ReadAsync<Pet[]>($"- NAME: {text}"))[0].Name);

    [Theory]
    [InlineData("name: a\nid: N/A", "line 2, column 5")]
    [InlineData("name: a\n  id: [", "line 2")]
    [InlineData("id: 1\nid: 2", "twice")]
    [InlineData("id: 1\n---\nid: 2", "second document")]
    [InlineData("!System.Diagnostics.Process {id: 1}", "tag")]
    [InlineData("!!python/object:os.system {id: 1}", "tag")]
    [InlineData("&a {id: *a}", "alias")]
    [InlineData("[1]: 2", "key")]
    public async Task A_bad_document_is_an_error_that_says_where(string yaml, string cause) =>
        await Yaml.ReadAsync<Pet>(yaml).FailsAsync(cause);

    [Fact]
    public async Task Nesting_and_aliases_are_limited()
    {
        await Yaml.ReadAsync<object>(new string('[', 100_000)).FailsAsync("depth");
        await Yaml.ReadAsync<object>(string.Concat(Enumerable.Repeat("- ", 100_000))).FailsAsync("depth");
        foreach (string shape in new[] { "[{0}]", "{{<<: [{0}]}}" })
        {
            string bomb = "a0: &a0 {b: ha}\n" + string.Concat(Enumerable.Range(1, 12).Select(
                i =>
                    $"a{i}: &a{i} " +
                    $"{string.Format(null, shape, string.Join(',', Enumerable.Repeat($"*a{i - 1}", 9)))}\n"));
            await Yaml.ReadAsync<object>(bomb).FailsAsync("aliases expand");
        }

        await Yaml.ReadAsync<object>(
            "a0: &a0 1\n" +
            string.Concat(Enumerable.Range(1, 99).Select(i => $"a{i}: &a{i} [*a{i - 1}]\n"))).FailsAsync("depth");
    }

    [Fact]
    public async Task The_librarys_options_and_attributes_apply()
    {
        var wide = new YamlFormat(
            new YamlSerializerOptions { IndentSize = 4, DuplicateKeyHandling = YamlDuplicateKeyHandling.LastWins });
        Assert.Equal("a:\n    other: \"no\"\n", await wide.WriteAsync(new { a = new Marked("no", "hidden") }));
        Assert.Equal(2, (await wide.ReadAsync<Pet>("id: 1\nid: 2")).Id);
    }

    [Fact]
    public async Task A_string_is_its_scalar_or_else_the_whole_text()
    {
        Assert.Equal("no", await Yaml.RoundTripAsync("no"));
        Assert.Equal("a: 1", await Yaml.ReadAsync<string>("a: 1"));
    }

    public record Marked([property: YamlPropertyName("other")] string Name, [property: YamlIgnore] string Hidden);
}
