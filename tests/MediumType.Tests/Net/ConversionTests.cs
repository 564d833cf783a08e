using System.Text;

namespace MediumTypes.Tests.Net;

public class ConversionTests
{
    private const string Text = "text/plain; name=\"Zoë ™\"";
    private static readonly MediumType Type = MediumType.Parse(Text);

    [Fact]
    public void Generic_code_parses_it() => Assert.Equal([Type, Type, Type], ParseAll<MediumType>(Text));

    [Theory]
    [InlineData(1)]
    [InlineData(1000)]
    public void It_formats_to_UTF8_without_allocating(int length)
    {
        var type = Type.WithParameter("pad", new string('é', length));
        byte[] bytes = new byte[Encoding.UTF8.GetByteCount($"{type}")];
        Assert.False(type.TryFormat(bytes.AsSpan(1), out _));
        Allocations.AssertNone(() => type.TryFormat(bytes, out _));
        Assert.Equal(type.ToString(), Encoding.UTF8.GetString(bytes));
    }

    [Fact]
    public void Invalid_UTF8_is_refused()
    {
        byte[] bytes = [.. "a/b;c=\""u8, 0xFF, (byte)'"'];
        Assert.False(MediumType.TryParse(bytes, null, out _));
        var error = Assert.Throws<MediumTypeFormatException>(() => MediumType.Parse(bytes, null));
        Assert.Equal((7, "valid UTF-8"), (error.Position, error.Expected));
    }

    private static T[] ParseAll<T>(string text)
        where T : ISpanParsable<T>, IUtf8SpanParsable<T> =>
        [T.Parse(text, null), T.Parse(text.AsSpan(), null), T.Parse(Encoding.UTF8.GetBytes(text), null)];
}
