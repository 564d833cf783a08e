using FsCheck;
using FsCheck.Fluent;

namespace MediumTypes.Tests;

internal static class Generators
{
    /// <summary>
    /// A mutation run repeats each property for hundreds of mutants, so it takes a tenth of the cases.
    /// </summary>
    public static readonly int Thrift = Environment.GetEnvironmentVariable("MutationTesting") == "true" ? 10 : 1;

    private static readonly string[] Pieces =
    [
        "/", ";", "; ", "=", "\"", "\\", ",", ", ", " ", "\t", "\r\n ", "\n", "(", ")", "*", "+", "{", "\0", "\x7F",
        "\xE9", "\u012F", "\u2122", "\uD83D",
        "\uD83D\uDE00", "a", "B", "q", "q=", "0", ".", "5", "charset=", "json", new('x', 23), new('y', 61),
    ];

    public static Gen<string> Offer { get; } =
        from type in Gen.Elements("text", "application")
        from subtype in Gen.Elements(
            "json", "html", "hal+json", "vc+ld+json", "vnd.openxmlformats-officedocument.wordprocessingml.document")
        from parameters in Gen.Elements("", "", "", ";v=1", ";v=2", "; charset=utf-8", ";v=1;charset=latin1")
        select $"{type}/{subtype}{parameters}";

    public static Gen<string> Range { get; } =
        from type in Gen.Elements("text", "application", "TEXT", "*")
        from subtype in Gen.Elements(
            "json",
            "html",
            "JSON",
            "hal+json",
            "vc+ld+json",
            "*",
            "*",
            "*+json",
            "*+ld+json",
            "vnd.openxmlformats-officedocument.wordprocessingml.document")
        from parameters in Some(3, Gen.Elements(
            ";q=0", ";q=0.5", "; q=0.5", ";q=.25", ";Q=1", ";q=0.9", ";q=x", ";q=\"0.3\"", ";v=1", "; V=\"1\"", ";v=2",
            ";charset=UTF-8", ";p=\"a,\\\"b\"", " ", ";", " (c, d)"))
        select $"{type}/{subtype}{string.Concat(parameters)}";

    /// <summary>
    /// A range with up to three pieces put in at random places: near enough to valid to go deep into a parser.
    /// </summary>
    public static Gen<string> Damaged { get; } =
        from range in Range
        from edits in Some(3, Gen.Choose(0, 200).Zip(Gen.Elements(Pieces)))
        select edits.Aggregate(range, (text, edit) => text.Insert(edit.Item1 % (text.Length + 1), edit.Item2));

    public static Gen<string> AnyText { get; } =
        Gen.OneOf(Damaged, Damaged, Some(12, Gen.Elements(Pieces)).Select(pieces => string.Concat(pieces)));

    public static Gen<string> Header { get; } =
        from entries in Some(
            8, Gen.OneOf(Range, Range, Range, Damaged, Gen.Elements("", "*", "*;q=0.2", "junk", "*/*", "text/html")))
        from separator in Gen.Elements(",", ", ", " , ")
        select string.Join(separator, entries);

    public static Gen<T[]> Some<T>(int most, Gen<T> item) =>
        Gen.Choose(0, most).SelectMany(count => item.ArrayOf(count));

    public static void Holds<T>(Gen<T> values, Action<T> assert, int runs = 4000) =>
        Prop.ForAll(values.ToArbitrary(), assert).Check(
            Config.QuickThrowOnFailure.WithMaxTest(runs / Thrift).WithQuietOnSuccess(true).WithReplay(2045UL, 6839UL));
}
