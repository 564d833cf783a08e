using System.Text;

namespace MediumTypes.Tests;

public class AllocationTests
{
    private static readonly string[] Texts =
    [
        "application/json", "TEXT/HTML; CHARSET=\"UTF-8\"", "Application/Vnd.Rare+XML; a=\"x\\\"y\"; A=2 (why)", "text",
        "text/html; a=\"open", "", Cases.Chrome,
        ParseTests.WithParameters(256),
        ParseTests.WithParameters(257),
        new('x', 40_000),
        string.Join(',', Enumerable.Range(0, 500).Select(i => $"a/b;q=0.{i}")),
    ];

    public static TheoryData<int> Inputs => [.. Enumerable.Range(0, Texts.Length)];

    [Theory, MemberData(nameof(Inputs))]
    public void Parsing_matching_and_formatting_allocate_nothing(int input)
    {
        char[] buffer = new char[4096];
        var pattern = MediumPattern.Parse("*/*+xml; a=b");
        Allocations.AssertNone(() =>
        {
            MediumType type = MediumType.TryParse(Texts[input], out _) ? MediumType.Parse(Texts[input]) : default;
            _ = MediumTypeSpan.TryParse(Texts[input], out var view);
            _ = view.Type.Length + view.Subtype.Length + view.Suffix.Length + view.Charset.Length + type.GetHashCode();
            _ = type.Matches("JSON") | type.Matches("TEXT/*; charset=utf-8") | type.Matches(pattern)
                | type.Equals(type);
            type.TryFormat(buffer, out _);
        });
    }

    [Theory, MemberData(nameof(Inputs))]
    public void Lists_and_negotiation_allocate_nothing(int input)
    {
        var types = new MediumType[500];
        var negotiator = new Negotiator("application/json", "text/html; charset=utf-8");
        byte[] bytes = Encoding.UTF8.GetBytes(Texts[input]);
        Allocations.AssertNone(() =>
        {
            int count = 0;
            foreach (var entry in MediumType.Split(Texts[input]))
            {
                _ = entry.Length;
            }

            foreach (var type in MediumType.ParseList(Texts[input]))
            {
                types[count++] = type;
            }

            MediumType.SortInPlace(types.AsSpan(0, count));
            negotiator.Negotiate(Texts[input]);
            negotiator.Negotiate(bytes);
        });
    }

    [Theory]
    [InlineData("APPLICATION/PROBLEM+JSON; CHARSET=ISO-8859-1")]
    [InlineData(" text/html ;; charset=\"utf-8\"; a=\"\\\xE9\"\r\n")]
    [InlineData("no type")]
    public void Common_names_and_lenient_parsing_without_repair_allocate_nothing(
        string text) => Allocations.AssertNone(() =>
    {
        _ = MediumType.TryParseContentType(text, out _);
        _ = MediumType.TryParseLenient(text, out var type);
        _ = (type.Type, type.Subtype, type.Suffix, type.Name, type.Charset);
    });
}
