using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Xml.Linq;
using MediumTypes;
using MediumTypes.AspNetCore;
using ResponseParsing;
using ResponseParsing.Middleware;

var rex = new Pet(7, "Rex", MediumType.Parse("image/png"));
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.SetMinimumLevel(LogLevel.Warning);
builder.WebHost.UseUrls("http://127.0.0.1:0");
builder.Services.ConfigureHttpJsonOptions(json => json.SerializerOptions.TypeInfoResolverChain.Insert(0, AppJson.Default));
builder.Services.AddContentNegotiation(options => options.AddJson().AddNdjson().AddServerSentEvents());
await using var app = builder.Build();
app.MapGet("/pet", () => Negotiated.Ok(rex));
app.MapGet("/pet", () => rex with { Id = 2 }).WhenAccepts("application/vnd.shop.v2+json");
app.MapPost("/pet", (Pet pet) => TypedResults.Ok(pet)).WithContentNegotiation();
app.MapGet("/pets", () => AsyncEnumerable.Repeat(rex, 2)).WithContentNegotiation();
app.MapGet("/xml", () => Results.Text("<a>é</a>", "text/xml; charset=iso-8859-1"));
await app.StartAsync();

using var client = HttpPipeline.CreateClient(new UrlParametersHandler([new("what", "pet")]), new ResponseParsingHandler(new ParseOptions { JsonOptions = AppJson.Default.Options }));
client.BaseAddress = new Uri(app.Urls.Single());
using var bare = new HttpClient { BaseAddress = client.BaseAddress };

Check(await bare.GetParsedAsync("/pet", AppJson.Default.Pet) == rex);
Check(await bare.GetParsedAsync<object>("/pet") is JsonElement { ValueKind: JsonValueKind.Object });
Check((await bare.GetParsedAsync<XDocument>("/xml")).Root.Value == "é");
Check(await client.SendParsedAsync<Pet>(HttpMethod.Post, "/{what}", rex) == rex);
Check((await client.SendParsedAsync<Pet>(Accepting("/pet", "application/vnd.shop.v2+json"))).Id == 2);
Check(await client.GetParsedStreamAsync<Pet>("/pets").CountAsync(pet => pet == rex) == 2);
Check(await client.SendParsedStreamAsync<Pet>(Accepting("/pets", "application/json")).CountAsync(pet => pet == rex) == 2);
Check(await client.GetParsedStreamAsync<SseItem<Pet>>("/pets").CountAsync(item => item.Data == rex) == 2);
Check((await client.TrySendParsedAsync<Pet>(Accepting("/pet", "image/png"))).Error.ToJson().Contains("Not Acceptable"));
Check(RuntimeFeature.IsDynamicCodeSupported || (await bare.TryGetParsedAsync<Pet>("/pet")).Error.Message.Contains("JsonTypeInfo"));
Console.WriteLine($"Negotiated and parsed {(RuntimeFeature.IsDynamicCodeSupported ? "on the JIT" : "as Native AOT")}.");

static HttpRequestMessage Accepting(string path, string accept) => new(HttpMethod.Get, path) { Headers = { { "Accept", accept } } };

static void Check(bool holds, [CallerArgumentExpression(nameof(holds))] string what = null)
{
    if (!holds)
    {
        throw new InvalidOperationException($"Failed: {what}");
    }
}

internal sealed record Pet(int Id, string Name, MediumType Photo);

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
[JsonSerializable(typeof(Pet))]
[JsonSerializable(typeof(IAsyncEnumerable<Pet>))]
internal sealed partial class AppJson : JsonSerializerContext;
