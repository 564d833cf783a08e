namespace MediumTypes.Tests;

public class BuildingTests
{
    private static readonly MediumType Html = MediumType.Parse("text/html; level=1; charset=utf-8");

    [Fact]
    public void A_type_is_built_from_parts() =>
        Assert.Equal(
            "application/hal+json; p=\"a \\\"b\\\"\"",
            new MediumType("Application", "HAL", "json", [new("P", "a \"b\"")]).ToString());

    [Fact]
    public void Parameters_are_replaced_in_place_added_last_and_removed()
    {
        Assert.Equal("text/html; level=2; charset=utf-8", Html.WithParameter("LEVEL", "2").ToString());
        Assert.Equal("text/html; level=1; charset=utf-8; v=\"1; x=y\"", Html.WithParameter("v", "1; x=y").ToString());
        Assert.Equal("text/html; charset=utf-8", Html.WithoutParameter("Level").ToString());
        Assert.Equal("a/b", MediumType.Parse("a/b;v=1;v=2").WithoutParameter("v").ToString());
        Assert.Equal(0.001, Html.WithQuality(1e-7).Quality);
    }

    [Theory]
    [InlineData("v", "a\r\nSet-Cookie: b")]
    [InlineData("v", "\0")]
    [InlineData("v", "\x7F")]
    [InlineData("v=1; w", "2")]
    [InlineData("", "2")]
    public void A_part_cannot_break_out(string name, string value)
    {
        Assert.Throws<ArgumentException>(() => Html.WithParameter(name, value));
        Assert.Throws<ArgumentException>(() => new MediumType("a", "b", null, [new(name, value)]));
    }

    [Fact]
    public void Other_bad_parts_are_refused()
    {
        Assert.Throws<ArgumentException>(() => new MediumType("a", "b;c=d"));
        Assert.Throws<ArgumentException>(() => new MediumType("a", "b", null, [new("v", "1"), new("V", "2")]));
        Assert.Throws<ArgumentException>(() => Html.WithParameter("v", "\uD83D"));
        Assert.Throws<ArgumentOutOfRangeException>(() => Html.WithQuality(double.NaN));
        Assert.Throws<InvalidOperationException>(() => default(MediumType).WithParameter("a", "b"));
        Assert.Contains(
            "256",
            Assert.Throws<ArgumentException>(
                () => MediumType.Parse(ParseTests.WithParameters(256)).WithParameter("x", "y")).Message);
    }

    [Theory]
    [InlineData("A/B; X=1; y=\"2\"", " a/b;y=2;x=1 (c)", true)]
    [InlineData("a/b; charset=UTF-8", "a/b; charset=utf-8", true)]
    [InlineData("a/b; x=1; x=2", "a/b; x=\"\\1\"", true)]
    [InlineData("a/b; x=A", "a/b; x=a", false)]
    [InlineData("a/b; x=1", "a/b; y=1", false)]
    [InlineData("a/b; q=1", "a/b", false)]
    [InlineData("a/b^", "a/b~", false)]
    [InlineData("application/b^", "application/b~", false)]
    public void Equality_ignores_spelling_alone(string left, string right, bool equal)
    {
        var (a, b) = (MediumType.Parse(left), MediumType.Parse(right));
        Assert.Equal((equal, equal, !equal), (a == b, b.Equals((object)a), a != b));
        Assert.Equal(equal ? 1 : 2, new HashSet<MediumType> { a, b }.Count);
    }

    [Fact]
    public void TryFormat_needs_exactly_the_texts_length()
    {
        char[] buffer = new char[Html.ToString().Length];
        Assert.False(Html.TryFormat(buffer.AsSpan(1), out int written));
        Assert.Equal(0, written);
        Assert.True(Html.TryFormat(buffer, out written));
        Assert.Equal(Html.ToString(), new string(buffer, 0, written));
    }

    [Fact]
    public void The_stored_form_of_a_type_at_the_length_limit_parses()
    {
        var type = MediumType.Parse((ParseTests.WithParameters(255) + ";z=").PadRight(32_768, 'z'));
        Assert.Equal(type, MediumType.Parse(type.ToString()));

        // Output must quote a brace, and here there is no room for the quotes.
        Assert.True(
            Assert.Throws<MediumTypeFormatException>(
                () => MediumType.Parse("a/b;z=".PadRight(32_768, '{'))).ExceedsLimit);
    }

    [Theory]
    [InlineData(0, "0")]
    [InlineData(0.12345, "0.123")]
    public void A_weight_has_three_decimals_at_most(double quality, string written) =>
        Assert.Equal(written, MediumType.Parse("a/b").WithQuality(quality).Parameters["q"]);
}
