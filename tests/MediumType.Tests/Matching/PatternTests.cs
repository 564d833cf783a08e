using System.Text.Json;
using FsCheck.Fluent;

namespace MediumTypes.Tests;

public class PatternTests
{
    public static TheoryData<string> All => Cases.Of("match.json");

    [Theory, MemberData(nameof(All))]
    public void Text_and_parsed_patterns_match_as_the_case_says(string json)
    {
        var item = JsonElement.Parse(json);
        var type = MediumType.Parse(item.Text("type"));
        Assert.Equal(item.Flag("matches"), type.Matches(item.Text("pattern")));
        Assert.Equal(item.Flag("matches"), type.Matches(MediumPattern.Parse(item.Text("pattern"))));
    }

    [Theory]
    [InlineData("JSON", "application/json|*/*+json")]
    [InlineData("yaml", "application/yaml|*/*+yaml|text/yaml|application/x-yaml|text/x-yaml")]
    [InlineData("json-seq", "application/json-seq|*/*+json-seq")]
    [InlineData("*", "*/*")]
    public void A_shorthand_lists_its_ranges(string shorthand, string ranges) =>
        Assert.Equal(ranges, string.Join('|', MediumPattern.Parse(shorthand).Ranges));

    [Theory]
    [InlineData("jsno", "shorthand (json, xml")]
    [InlineData("", "a type")]
    [InlineData("application/vnd.*", "whole type or subtype")]
    [InlineData("*/*+*", "whole type or subtype")]
    public void A_bad_pattern_is_an_error_and_not_a_miss(string pattern, string mentions)
    {
        Assert.False(MediumPattern.TryParse(pattern, out _));
        Assert.Contains(mentions, Assert.Throws<MediumTypeFormatException>(() => MediumPattern.Parse(pattern)).Message);
        Assert.Throws<MediumTypeFormatException>(() => MediumType.Parse("a/b").Matches(pattern));
    }

    [Fact]
    public void Matching_agrees_with_the_reference() => Generators.Holds(Generators.Range.Zip(Generators.Range), pair =>
    {
        var type = MediumType.Parse(pair.Item1);
        bool expected = Reference.Matches(type, MediumType.Parse(pair.Item2));
        Assert.Equal((expected, expected), (type.Matches(pair.Item2), type.Matches(MediumPattern.Parse(pair.Item2))));
    });

    [Fact]
    public void A_pattern_given_as_text_matches_and_fails_as_the_parsed_one_does() =>
        Generators.Holds(
            FsCheck.Fluent.Gen.Zip(Generators.Offer, FsCheck.Fluent.Gen.OneOf(Generators.Range, Generators.AnyText)),
            pair =>
        {
            var type = MediumType.Parse(pair.Item1);
            foreach (string text in new[] { pair.Item2, pair.Item2.Split(';')[0] })
            {
                if (MediumPattern.TryParse(text, out var pattern))
                {
                    Assert.Equal(type.Matches(pattern), type.Matches(text));
                }
                else
                {
                    Assert.Throws<MediumTypeFormatException>(() => type.Matches(text));
                }
            }
        });
}
