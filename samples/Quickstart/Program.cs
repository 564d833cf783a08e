using System.Globalization;
using MediumTypes.AspNetCore;
using Quickstart;
using ResponseParsing;

// The server: one endpoint in three formats.
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.SetMinimumLevel(LogLevel.Warning);
builder.WebHost.UseUrls("http://127.0.0.1:0");
builder.Services.AddContentNegotiation(options => options
    .AddJson()
    .AddXml()
    .Add<Pet>("text/csv", (response, pet, ct) => response.WriteAsync($"{pet.Id},{pet.Name}", ct)));

await using var app = builder.Build();
app.MapGet("/pet", () => Negotiated.Ok(new Pet(7, "Rex")));
await app.StartAsync();
string url = $"{app.Urls.Single()}/pet";

(string Caller, string Accept)[] callers =
[
    ("Chrome", "text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,image/apng,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7"),
    ("curl", "*/*"),
    ("axios", "application/json, text/plain, */*"),
    ("Java", "text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2"),
    ("CSV", "text/csv"),
    ("Image", "image/png"),
];

if (args is ["serve"])
{
    Console.WriteLine($"Try these, then press Ctrl+C:\n{string.Concat(callers.Select(caller => $"\n  curl -i -H \"Accept: {caller.Accept}\" {url}"))}");
    await app.WaitForShutdownAsync();
    return;
}

// The client: JSON and XML are built in, and CSV takes one delegate.
var parsing = new ParseOptions
{
    Registry = ParserRegistry.Default.With<Pet>("text/csv", async (body, ct) =>
    {
        string[] fields = (await body.ReadTextAsync(ct)).Split(',');
        return new Pet(int.Parse(fields[0], CultureInfo.InvariantCulture), fields[1]);
    }),
};

using var client = new HttpClient();
Print("Caller", "Accept", "Chosen", "Decoded");
foreach (var (caller, accept) in callers)
{
    using var request = new HttpRequestMessage(HttpMethod.Get, url);
    request.Headers.TryAddWithoutValidation("Accept", accept);
    ParseResult<Pet> result = await client.TrySendParsedAsync<Pet>(request, parsing);
    Print(caller, accept, result.ContentType.Name, result.IsSuccess ? result.Value : $"{(int?)result.StatusCode} {result.Error.Problem?.Title}");
}

static void Print(string caller, string accept, string chosen, object? decoded) =>
    Console.WriteLine($"{caller,-7} {(accept.Length > 56 ? accept[..53] + "..." : accept),-57} {chosen,-25} {decoded}");
