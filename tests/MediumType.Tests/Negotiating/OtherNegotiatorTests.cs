namespace MediumTypes.Tests;

public class OtherNegotiatorTests
{
    [Theory]
    [InlineData(null, "fr en", "fr")]
    [InlineData("en-GB", "fr en", "en")]
    [InlineData("EN", "fr en-US", "en-US")]
    [InlineData("en-GB", "en en-GB", "en-GB")]
    [InlineData("en-GB", "fr en-US", null)]
    [InlineData("de-CH, en", "en de", "de")]
    [InlineData("zh-Hant-TW", "zh zh-Hant", "zh-Hant")]
    [InlineData("en-GB;q=0, *", "en-GB en", "en")]
    [InlineData("en;q=0, *;q=0.1", "en-GB fr", "fr")]
    [InlineData("en;q=0, en-GB", "en en-US en-GB", "en-GB")]
    [InlineData("en-GB, fr;q=0.9, en;q=0.8", "en fr", "fr")]
    [InlineData("*, de", "fr de", "de")]
    [InlineData("eng", "en", null)]
    [InlineData("fr;q=x, a/b, de;q=.1", "fr de", "de")]
    public void Languages_follow_RFC_4647(string header, string offers, string chosen) =>
        Check(new LanguageNegotiator(offers.Split(' ')), header, chosen);

    [Theory]
    [InlineData("gzip, deflate, br, zstd", "br gzip identity", "br")]
    [InlineData("br;q=0.5, GZIP", "br gzip", "gzip")]
    [InlineData("x-gzip", "identity gzip", "gzip")]
    [InlineData(null, "gzip identity", "identity")]
    [InlineData(null, "gzip br", "gzip")]
    [InlineData("", "gzip identity", "identity")]
    [InlineData("", "gzip", null)]
    [InlineData("zstd", "gzip identity", "identity")]
    [InlineData("gzip;q=0.001", "identity gzip", "gzip")]
    [InlineData("zstd, identity;q=0", "gzip identity", null)]
    [InlineData("*;q=0", "gzip identity", null)]
    [InlineData("*;q=0, identity", "gzip identity", "identity")]
    public void Codings_follow_the_rules_for_identity(string header, string offers, string chosen) =>
        Check(new EncodingNegotiator(offers.Split(' ')), header, chosen);

    [Theory]
    [InlineData("", "utf-8 utf-16", "utf-8")]
    [InlineData("ISO-8859-1, utf-8;q=0.7", "utf-8 iso-8859-1", "iso-8859-1")]
    [InlineData("utf-8;q=0, *", "utf-8 utf-16", "utf-16")]
    [InlineData("koi8-r", "utf-8", null)]
    public void Charsets_follow_their_weights(string header, string offers, string chosen) =>
        Check(new CharsetNegotiator(offers.Split(' ')), header, chosen);

    [Fact]
    public void Bad_offers_are_refused()
    {
        Assert.Contains("en_GB", Assert.Throws<ArgumentException>(() => new LanguageNegotiator("en_GB")).Message);
        Assert.Throws<ArgumentException>(() => new EncodingNegotiator("*"));
        Assert.Throws<ArgumentException>(() => new CharsetNegotiator("utf-8;q=1"));
        Assert.Throws<ArgumentException>(() => new CharsetNegotiator());
    }

    private static void Check(HeaderNegotiator negotiator, string header, string chosen)
    {
        Assert.Equal(chosen, negotiator.Negotiate(header).Offer);
        Assert.Equal(chosen, negotiator.Rank(header).FirstOrDefault(choice => choice.IsAcceptable).Offer);
        Assert.StartsWith(chosen ?? negotiator.Offers[0], negotiator.Explain(header));
        Assert.True(negotiator.Negotiate(new string(',', 32_769)).ExceedsLimit);
        Allocations.AssertNone(() => negotiator.Negotiate(header));
    }
}
