using MediumTypes.AspNetCore;
using MediumTypes.Formats;
using Quickstart;
using ResponseParsing;

// Each format is defined once, and used by both ends.
var csv = new CsvFormat();
var tag = new PetTagFormat();
var rex = new Pet(7, "Rex");

// The server: two endpoints in four formats.
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.SetMinimumLevel(LogLevel.Warning);
builder.WebHost.UseUrls("http://127.0.0.1:0");
builder.Services.AddContentNegotiation(options => options.AddJson().AddXml().Add(csv).Add(tag));

await using var app = builder.Build();
app.MapGet("/pet", () => Negotiated.Ok(rex));
app.MapPost("/pet", (Body<Pet> pet) => Negotiated.Created("/pet", pet.Value));
await app.StartAsync();
string url = $"{app.Urls.Single()}/pet";

(string Caller, string Accept)[] callers =
[
    ("Firefox", "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"),
    ("curl", "*/*"),
    ("axios", "application/json, text/plain, */*"),
    ("a spreadsheet", "text/csv"),
    ("an <img>", "image/png"),
];

if (args is ["serve"])
{
    Console.WriteLine("Try these, then press Ctrl+C:\n");
    Array.ForEach(callers, caller => Console.WriteLine($"  curl -i -H \"Accept: {caller.Accept}\" {url}"));
    Console.WriteLine($"  curl -i -H \"Content-Type: text/x-pet-tag\" -d 8:Tom {url}");
    await app.WaitForShutdownAsync();
    return;
}

// The client. JSON and XML are built in, and a format that is added is asked for first.
var parsing = new ParseOptions { Registry = ParserRegistry.Default.With(csv).With(tag) };
using var client = new HttpClient();
foreach (var (caller, accept) in callers)
{
    using var request = new HttpRequestMessage(HttpMethod.Get, url).WithHeader("Accept", accept);
    Print($"GET from {caller}", await client.TrySendParsedAsync<Pet>(request, parsing));
}

foreach (BodyFormat format in new[] { BodyFormat.Json, BodyFormat.Xml, tag, BodyFormat.Form })
{
    using HttpContent body = format.CreateContent(rex);
    Print(
        $"POST {format.MediaType.Subtype}", await client.TrySendParsedAsync<Pet>(HttpMethod.Post, url, body, parsing));
}

static void Print(string request, ParseResult<Pet> result)
{
    object? read = result.IsSuccess ? result.Value : result.Error.Problem?.Title;
    Console.WriteLine($"{request,-27} {(int?)result.StatusCode} {result.ContentType.Name,-25} {read}");
}
