using System.Text.Json;
using Microsoft.Extensions.Configuration;

namespace MediumTypes.Tests;

public class ConverterTests
{
    private const string Text = "text/plain; name=\"Zoë ™\"";
    private static readonly MediumType Type = MediumType.Parse(Text);

    [Fact]
    public void It_is_a_JSON_string_and_a_JSON_key()
    {
        Dictionary<MediumType, MediumType> map = new() { [MediumType.Parse("A/B")] = default, [Type] = Type };
        string json = JsonSerializer.Serialize(map);
        Assert.StartsWith("{\"a/b\":\"\",", json);
        Assert.Equal(map, JsonSerializer.Deserialize<Dictionary<MediumType, MediumType>>(json));
    }

    [Theory]
    [InlineData("\"text\"", "expected '/'")]
    [InlineData("{}", "without 'Name'")]
    [InlineData("""{"Name":"a/b","Parameters":[{"Name":"c d","Value":""}]}""", "'c d'")]
    [InlineData("7", "could not be converted")]
    public void JSON_that_is_no_media_type_is_an_error(string json, string mentions) =>
        Assert.Contains(
            mentions, Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<MediumType>(json)).Message);

    [Theory]
    [InlineData(
        """{"IsEmpty":false,"Name":"text/plain","Quality":1,"Parameters":[{"Name":"name","Value":"Zoë ™"}]}""", Text)]
    [InlineData(
        """{"isEmpty":false,"name":"a/b","parameters":[{"name":"q","value":"0.5"},{"name":"v","value":"2"}]}""",
        "a/b; q=0.5; v=2")]
    [InlineData("""{"IsEmpty":true,"Name":"","Parameters":[]}""", "")]
    public void The_properties_that_were_stored_without_a_converter_are_read(string json, string expected) =>
        Assert.Equal(expected, JsonSerializer.Deserialize<MediumType>(json).ToString());

    [Fact]
    public void It_is_a_configuration_value() =>
        Assert.Equal(
            Type,
            new ConfigurationBuilder().AddInMemoryCollection([new("type", Text)]).Build().GetValue<MediumType>("type"));
}
