using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Docs.Tests;

public partial class ExampleTests
{
    // What an example may take for granted: a web project's usings, ours, and a few variables.
    private const string Surroundings = """
        global using System; global using System.Linq; global using System.Net; global using System.Net.Http; global using System.Net.ServerSentEvents;
        global using System.Text.Json; global using System.Threading; global using System.Threading.Tasks;
        global using Microsoft.AspNetCore.Builder; global using Microsoft.AspNetCore.Http;
        global using Microsoft.Extensions.DependencyInjection; global using Microsoft.Extensions.Logging;
        global using MediumTypes; global using MediumTypes.AspNetCore; global using ResponseParsing; global using ResponseParsing.Middleware;
        global using static Given;

        public record Pet(int Id, string Name);
        static class AppJson { public static (System.Text.Json.Serialization.Metadata.JsonTypeInfo<Pet> Pet, int _) Default = default; }
        static class Given
        {
            public static WebApplicationBuilder builder = null!;
            public static WebApplication app = null!;
            public static HttpClient client = null!;
            public static Pet pet = null!;
            public static string token = "";
        }
        """;

    private static readonly string Pages = Path.Combine(AppContext.BaseDirectory, "pages");

    private static readonly MetadataReference[] References =
        [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path))];

    public static TheoryData<string, int> Examples =>
        [.. Directory.GetFiles(Pages).Select(Path.GetFileName).SelectMany(page => Enumerable.Range(0, Blocks(page).Count).Select(index => (page, index)))];

    [Theory, MemberData(nameof(Examples))]
    public void An_example_compiles_cleanly_and_prints_what_its_comments_say(string page, int index)
    {
        string code = Blocks(page)[index].Groups[1].Value;
        var options = new CSharpCompilationOptions(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable);
        using var image = new MemoryStream();
        var compiled = CSharpCompilation.Create("Example", [CSharpSyntaxTree.ParseText(code), CSharpSyntaxTree.ParseText(Surroundings)], References, options).Emit(image);
        Assert.Empty(compiled.Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning).Select(diagnostic => diagnostic.ToString()));

        string expected = string.Concat(Output().Matches(code).Select(line => line.Groups[1].Value + Environment.NewLine));
        if (expected != "")
        {
            using var printed = new StringWriter();
            var console = Console.Out;
            Console.SetOut(printed);
            Assembly.Load(image.ToArray()).EntryPoint.Invoke(null, [Array.Empty<string>()]);
            Console.SetOut(console);
            Assert.Equal(expected, printed.ToString());
        }
    }

    private static MatchCollection Blocks(string page) => Block().Matches(File.ReadAllText(Path.Combine(Pages, page)));

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"Console\.WriteLine\(.*\); // (.*)")]
    private static partial Regex Output();
}
