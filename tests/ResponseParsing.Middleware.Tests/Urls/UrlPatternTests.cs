namespace ResponseParsing.Middleware.Tests;

public class UrlPatternTests
{
    [Theory]
    [InlineData("https://*.example.com/v1/*", "https://a.b.EXAMPLE.com/v1/x/y?q", true)]
    [InlineData("https://*.example.com/v1/*", "https://example.com/v1/x", false)]
    [InlineData("https://*.example.com/v1/*", "https://badexample.com/v1/x", false)]
    [InlineData("https://*.example.com/v1/*", "https://evil.test/.example.com/v1/x", false)]
    [InlineData("https://*.example.com/v1/*", "https://a.example.com@evil.test/v1/x", false)]
    [InlineData("https://*.example.com/v1/*", "http://a.example.com/v1/x", false)]
    [InlineData("https://*.example.com/v1/*", "https://a.example.com:8443/v1/x", false)]
    [InlineData("https://*.example.com/v1/*", "https://a.example.com/v1/../admin", false)]
    [InlineData("https://*.example.com/v1/*", "https://a.example.com/x/v1/", false)]
    [InlineData("https://example.com*", "https://example.com:8443/any", true)]
    [InlineData("https://example.com*", "https://example.com.evil.test/", false)]
    [InlineData("https://example.com:1*", "https://example.com:12/", false)]
    [InlineData("https://example.com", "https://example.com:443/?q", true)]
    [InlineData("https://example.com", "https://example.com/a", false)]
    [InlineData("*://example.com:*/a*b*b", "http://example.com:1/abb", true)]
    [InlineData("*://example.com:*/a*b*b", "http://example.com:1/ab", false)]
    [InlineData("*://example.com/a*b*c", "http://example.com/axbxc", true)]
    [InlineData("*://example.com/a*b*c", "http://example.com/axxc", false)]
    [InlineData("https://bücher.example/é/*", "https://xn--bcher-kva.example/%C3%A9/1", true)]
    [InlineData("http://[::1]:80/*", "http://[0:0:0:0:0:0:0:1]/a", true)]
    [InlineData("*", "http://any.example:1/a", true)]
    [InlineData("https://*.example.com/*", "https://\uFFFF.example.com/", false)]
    [InlineData("*", "relative", false)]
    public void Each_part_is_matched_apart_and_whole(string pattern, string url, bool matches) =>
        Assert.Equal(matches, UrlPattern.Parse(pattern).IsMatch(new Uri(url, UriKind.RelativeOrAbsolute)));

    [Theory]
    [InlineData("example.com/*")]
    [InlineData("https://*example.com/")]
    [InlineData("https://api.*.com/")]
    [InlineData("https://example.com*/v1")]
    [InlineData("https://\uFFFF.example.com/")]
    [InlineData("https://user@example.com/")]
    [InlineData("https://example.com/?q=*")]
    [InlineData("https://example.com:99999/")]
    public void An_unclear_pattern_is_refused(string pattern) =>
        Assert.Contains(pattern, Assert.Throws<FormatException>(() => UrlPattern.Parse(pattern)).Message);

    [Fact]
    public void Null_and_a_misplaced_star_are_explained()
    {
        Assert.Equal("text", Assert.Throws<ArgumentNullException>(() => UrlPattern.Parse(null)).ParamName);
        Assert.Equal("url", Assert.Throws<ArgumentNullException>(() => UrlPattern.Parse("*").IsMatch(null)).ParamName);
        Assert.Contains(
            "come first as '*.'", Assert.Throws<FormatException>(() => UrlPattern.Parse("https://a*b/")).Message);
    }
}
