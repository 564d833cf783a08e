using System.Globalization;
using FsCheck;
using FsCheck.Fluent;

namespace ResponseParsing.Middleware.Tests;

public class UrlTemplateTests
{
    [Theory]
    [InlineData("https://h/{v}", "a/b?c#d %é", "https://h/a%2Fb%3Fc%23d%20%25%C3%A9")]
    [InlineData("https://h/?x={v}&y={v}#{v}", "a&b", "https://h/?x=a%26b&y=a%26b#a%26b")]
    [InlineData("https://h/p#f?", "1", "https://h/p?v=1#f?")]
    [InlineData("https://h/p?a=1#f", "1", "https://h/p?a=1&v=1#f")]
    [InlineData("https://h?", "1", "https://h?v=1")]
    [InlineData("https://h/{{v}}/{v}", "{v}", "https://h/{v}/%7Bv%7D")]
    [InlineData("https://{v}/p", "localhost:5000", "https://localhost:5000/p")]
    [InlineData("https://{v}:1/p", "[::1]", "https://[::1]:1/p")]
    [InlineData("https://{v}.example/p", "bücher", "https://bücher.example/p")]
    [InlineData("{v}://h/", "http", "http://h/")]
    [InlineData("{v}/p", "http://a", "http%3A%2F%2Fa/p")]
    [InlineData("/p/{v}.json", "..", "/p/...json")]
    [InlineData("/p?next=https://{v}", "a/b", "/p?next=https://a%2Fb")]
    public void A_value_is_encoded_for_its_place(string template, string value, string url) =>
        Assert.Equal(url, UrlTemplate.Expand(template, [new("v", value)]).OriginalString);

    [Theory]
    [InlineData("https://h/{v}/x", "..")]
    [InlineData("https://h/{v}", ".")]
    [InlineData("https://h/{v}{v}?a", ".")]
    [InlineData("https://h/%2e{v}", ".")]
    [InlineData("/{v}/x", "")]
    [InlineData("https://{v}/", "a/b")]
    [InlineData("https://{v}/", "a@b")]
    [InlineData("https://{v}/", "a\n")]
    [InlineData("https://{v}.example/", "\u0300\xFF")]
    [InlineData("https://{v}.example/", "[::a]")]
    [InlineData("https://{v}-api.example:1/", "[::1]")]
    [InlineData("https://h:{v}/", "99999")]
    [InlineData("//{v}/", "a?b")]
    [InlineData("https://{v}.example/", "evil#")]
    [InlineData("https://{v}.example/", "evil:1")]
    [InlineData("https://h:{v}/", "1@evil")]
    [InlineData("{v}://h/", "http://evil/")]
    [InlineData("https://u:secret@h/?k=secret&x={v}", null)]
    public void A_value_that_is_missing_or_would_leave_its_place_is_named(string template, string value)
    {
        string message =
            Assert.Throws<ArgumentException>(() => UrlTemplate.Expand(template, [new("v", value)])).Message;
        Assert.Contains("'{v}'", message);
        Assert.DoesNotContain("secret", message);
    }

    [Theory]
    [InlineData("/{")]
    [InlineData("/{}")]
    [InlineData("/a}")]
    [InlineData("/{a{b}")]
    public void A_stray_brace_is_an_error(string template) =>
        Assert.Contains("stray brace", Assert.Throws<ArgumentException>(() => UrlTemplate.Expand(template)).Message);

    [Fact]
    public void Unused_values_go_into_the_query_in_any_culture()
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        Dictionary<string, object> values = new()
        {
            ["ids"] = new List<int> { 1, 2 },
            ["a b"] = 1.5,
            ["none"] = null,
            ["tag"] = new List<string> { "x", null, "y" },
            ["on"] = true,
            ["day"] = new DateOnly(2024, 2, 29),
        };
        Assert.Equal(
            "https://h/1,2?a%20b=1.5&tag=x&tag=y&on=true&day=2024-02-29",
            UrlTemplate.Expand("https://h/{ids}", values).AbsoluteUri);
    }

    [Fact]
    public void Any_text_comes_back_from_its_segment_and_its_field() =>
        Prop.ForAll(
            Gen.Elements("/", "\\", ".", "%2e", "?", "#", "&", "=", " ", "\n", "é", "{", "a", "+")
                .NonEmptyListOf()
                .Select(string.Concat)
                .Where(text => text is not ("." or ".."))
                .ToArbitrary(),
            text =>
        {
            var url = UrlTemplate.Expand("https://h/a/{v}/b", [new("v", text), new("q", text)]);
            Assert.Equal(["", "a", text, "b"], url.AbsolutePath.Split('/').Select(Uri.UnescapeDataString));
            Assert.Equal(text, Microsoft.AspNetCore.WebUtilities.QueryHelpers.ParseQuery(url.Query).Single().Value);
        }).Check(Config.QuickThrowOnFailure.WithMaxTest(1000).WithEndSize(5).WithQuietOnSuccess(true).WithReplay(3986UL,
        6571UL));

    [Fact]
    public async Task The_handler_puts_only_the_requests_values_into_the_query()
    {
        var mock = Clients.Answering(MockAnswer.Status(HttpStatusCode.OK));
        using var client = mock.Client(new UrlParametersHandler([new("host", "a.example"), new("version", "v1")]));
        await client.GetAsync("{version}/pets");
        await client.GetAsync("pets?filter={\"a\":1}&text=%7Bhost%7D");
        await client.SendAsync(
            new HttpRequestMessage(HttpMethod.Get, "/{version}/{id}").WithUrlValues(
                [new("version", "v2"), new("id", 7), new("page", 2)]));
        await client.SendAsync(UrlTemplate.CreateRequest(HttpMethod.Get, "https://{host}/pets"));
        await client.SendAsync(UrlTemplate.CreateRequest(HttpMethod.Get, "pets/{id}", [new("id", "{host}")]));
        Assert.Equal(
            [
                "https://shop.example/api/v1/pets",
                "https://shop.example/api/pets?filter=%7B%22a%22:1%7D&text=%7Bhost%7D",
                "https://shop.example/v2/7?page=2",
                "https://a.example/pets", "https://shop.example/api/pets/%7Bhost%7D",
            ],
            mock.Calls.Select(call => call.Url.AbsoluteUri));
        await Assert.ThrowsAsync<ArgumentException>(() => client.GetAsync("{missing}"));
    }

    [Fact]
    public async Task Without_the_handler_an_absolute_template_is_not_sent()
    {
        await using var server = await Server.StartAsync(app => app.Map("/{**any}", () => "reached"));
        var error = await Assert.ThrowsAsync<NotSupportedException>(
            () =>
                server.Client.SendAsync(
                    UrlTemplate.CreateRequest(HttpMethod.Delete, server.Address + "{id}", [new("id", 1)])));
        Assert.Contains("UrlParametersHandler", error.Message, StringComparison.OrdinalIgnoreCase);
    }
}
