namespace MediumTypes.Tests;

public class DecodedTests
{
    [Theory]
    [InlineData("", null)]
    [InlineData("title=a", "a")]
    [InlineData("title=a; TITLE*=UTF-8'en'Zo%c3%AB", "Zoë")]
    [InlineData("title*=''a%20b", "a b")]
    [InlineData("title*=utf8''%C3%AB", "ë")]
    [InlineData("title*=iso-8859-1''Zo%EB", "Zoë")]
    [InlineData("title*=utf-8''it's", "it's")]
    [InlineData("title*2=\".txt\"; title*0*=utf-8''Zo%C3; title*1*=%AB", "Zoë.txt")]
    [InlineData("title*0=\"100%\"; title*1*=%41; titles*2=x", "100%A")]
    [InlineData("title*=broken; title*0=a", "a")]
    [InlineData("title=a; title*=no-charset", "a")]
    [InlineData("title=a; title*=klingon''b", "a")]
    [InlineData("title=a; title*=utf-8''%E0%zz", "a")]
    [InlineData("title=a; title*=utf-8''%4z", "a")]
    [InlineData("title=a; title*=utf-8''%4", "a")]
    [InlineData("title=a; title*=utf-8''%E0", "a")]
    [InlineData("title=a; title*0=b; title*2=c", "a")]
    [InlineData("title*0*=us-ascii''a; title*1=\"é\"", null)]
    public void The_extended_form_wins_unless_it_is_broken(string parameters, string title) =>
        Assert.Equal(title, MediumType.Parse("a/b;" + parameters).Parameters.GetDecoded("Title"));

    [Fact]
    public void The_empty_type_has_no_parameter() => Assert.Null(default(MediumType).Parameters.GetDecoded("title"));
}
