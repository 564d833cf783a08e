using System.Text.Json;

namespace MediumTypes.Tests;

public class FieldHeaderTests
{
    public static TheoryData<string> All => Cases.Of("field-headers.json");

    [Theory, MemberData(nameof(All))]
    public void A_real_clients_header_gets_the_cases_choice(string json)
    {
        var item = JsonElement.Parse(json);
        HeaderNegotiator negotiator = item.Text("header") == "Accept"
            ? new Negotiator(item.Texts("offers")) { IgnoreUnknownParameters = item.Flag("ignoreUnknownParameters") }
            : new LanguageNegotiator(item.Texts("offers"));
        string header = item.Text("value");
        Assert.Equal(item.Text("chosen"), negotiator.Negotiate(header).Offer);
        Allocations.AssertNone(() => negotiator.Negotiate(header));
    }

    [Theory]
    [InlineData("a/b;x=1, a/c", "a/b|a/c", "a/c 1|a/b 1")]
    [InlineData("a/*, a/c;x=1", "a/b|a/c", "a/c 1|a/b 1")]
    [InlineData("a/*+s;p=1, a/c;x=1", "a/b+s;p=1|a/c", "a/c 1|a/b+s;p=1 1")]
    [InlineData("a/b;x=1, a/b;q=0.5", "a/b", "a/b 0.5")]
    [InlineData("a/b;x=1, a/b;q=0", "a/b", "")]
    [InlineData("a/b;x=1;q=0.5, */*", "a/b", "a/b 0.5")]
    [InlineData("a/b;v=2;x=1", "a/b|a/b;v=1|a/b;v=2", "a/b;v=2 1")]
    [InlineData("a/b;x=1;q=0.9, a/b;v=2;x=1;q=0.5", "a/b;v=2", "a/b;v=2 0.5")]
    [InlineData("a/b;v=2", "a/b|a/c;v=1", "a/b 1")]
    [InlineData("a/b;x=1;charset=UTF-8", "a/b;charset=utf-16|a/b|a/b;charset=utf-8", "a/b;charset=utf-8 1|a/b 1")]
    [InlineData("a/b;charset=utf-8;q=0, */*", "a/b", "")]
    [InlineData("*/*;x=1;y=2;q=0.9, */*;v=1;q=0.5", "a/b;v=1", "a/b;v=1 0.5")]
    [InlineData("x/y;v=1", "a/b", "")]
    [InlineData("a/b;q=0;v=1", "a/b", "")]
    [InlineData("a/b c, a/c;p=x y", "a/b|a/c", "a/c 1")]
    [InlineData("*/*;x=1;q=0.9, a/*;q=0.5", "a/b|c/d", "c/d 0.9|a/b 0.5")]
    public void A_loosened_range_ranks_between_exact_names_and_wildcards(
        string header, string offers, string ranking) =>
        Assert.Equal(ranking, Ranking(new Negotiator(offers.Split('|')) { IgnoreUnknownParameters = true }, header));

    [Fact]
    public void Loosening_is_off_unless_asked_for_and_a_loosened_name_is_explicit()
    {
        Assert.False(new Negotiator("a/b").Negotiate("a/b;x=1").IsAcceptable);
        Assert.True(new Negotiator("a/b") { IgnoreUnknownParameters = true }.Negotiate("a/b;x=1").IsExplicit);
        Assert.False(new Negotiator("a/b") { IgnoreUnknownParameters = true }.Negotiate("a/*;x=1").IsExplicit);
    }

    [Theory]
    [InlineData("zh-HK", "zh-Hans|zh-Hant", "zh-Hant 1")]
    [InlineData("zh-MO", "zh-CN|zh-TW|zh-Hant|zh", "zh-Hant 1|zh-TW 1|zh 1")]
    [InlineData("zh-Hans", "zh-TW|zh-SG|zh-MY", "zh-SG 1|zh-MY 1")]
    [InlineData("zh-CN", "zh-Hans|zh-Hans-CN|zh-CN", "zh-CN 1|zh-Hans-CN 1|zh-Hans 1")]
    [InlineData("zh-Hant-MO", "zh-Hant-RO|zh-MO", "zh-MO 1|zh-Hant-RO 1")]
    [InlineData("zh", "zh-TW|zh-CN", "zh-TW 1|zh-CN 1")]
    [InlineData("zh-Hant;q=0.5, zh-TW", "zh-Hant-TW", "zh-Hant-TW 0.5")]
    [InlineData("zh-Hans-HK", "zh-HK|zh-Hans", "zh-Hans 1")]
    [InlineData("ZH_tw.UTF-8", "zh-Hans|zh-Hant", "zh-Hant 1")]
    [InlineData("zh-CN, zh-Hans;q=0.5", "zh-Hans", "zh-Hans 0.5")]
    [InlineData("zh-Hant;q=0, zh", "zh-TW|zh-CN", "zh-CN 1")]
    [InlineData("zh-TW;q=0, zh", "zh-Hant|zh-Hant-TW", "zh-Hant 1")]
    [InlineData("zh-US, zha-CN, zh-419", "zh-Hans|zh-Hant", "")]
    [InlineData("no", "nb-NO|nb|no|nn", "no 1|nb 1|nb-NO 1")]
    [InlineData("nb-NO", "no|nb|no-NO", "no-NO 1|nb 1|no 1")]
    [InlineData("nb, no;q=0", "no", "")]
    [InlineData("iw-IL, in;q=0.9, ji;q=0.8", "yi|id|he", "he 1|id 0.9|yi 0.8")]
    [InlineData("he, id, yi", "iw|in|ji", "iw 1|in 1|ji 1")]
    [InlineData("pt_br", "pt|pt-BR", "pt-BR 1|pt 1")]
    [InlineData("i, x_a", "x|i-klingon", "i-klingon 1|x 1")]
    [InlineData("de;q=1.0,, fr; q=0.5 , es;q=0.25, it;x=1, e/n", "it|es|fr|de|e", "de 1|fr 0.5|es 0.25")]
    [InlineData("en;q=0.5x, de;q=0", "en|de", "")]
    public void Related_languages_reach_each_other_below_an_exact_match(string header, string offers, string ranking) =>
        Assert.Equal(ranking, Ranking(new LanguageNegotiator(offers.Split('|')), header));

    private static string Ranking(HeaderNegotiator negotiator, string header) => string.Join(
        '|', negotiator.Rank(header)
            .Where(choice => choice.IsAcceptable)
            .Select(choice => FormattableString.Invariant($"{choice.Offer} {choice.Quality}")));
}
