using System.Text.Json;
using System.Text.Json.Serialization;
using PetClient;

namespace ResponseParsing.Middleware.Tests;

public class MockTests
{
    [Fact]
    public async Task The_samples_typed_client_runs_against_mocks()
    {
        var mock = new HttpMock()
            .On(HttpMethod.Get, "/v1/pets/*", MockAnswer.Status(HttpStatusCode.NotFound))
            .On(HttpMethod.Get, "http://shop.example/v1/pets/7", MockAnswer.Json(new Animal(7, "Rex")))
            .On(
                HttpMethod.Post,
                "/v1/pets",
                MockAnswer.Text(
                    """{"id":8,"name":"Zoë"}""", "application/json; charset=latin1", HttpStatusCode.Created));
        var services = new ServiceCollection();
        services.AddHttpClient<ShopClient>()
            .ConfigurePrimaryHttpMessageHandler(() => new Clients.NoNetwork())
            .AddMock(mock);
        ShopClient.AddTo(services, "shop.example", "t");
        var shop = services.BuildServiceProvider().GetRequiredService<ShopClient>();

        Assert.Equal(
            [new(7, "Rex"), null, new(8, "Zoë")],
            [await shop.GetPetAsync(7), await shop.GetPetAsync(9), await shop.AddPetAsync("Tom")]);
        var call = mock.Calls[2];
        Assert.Equal(
            ("POST http://shop.example/v1/pets", "Bearer t", """{"name":"Tom"}"""),
            (call.ToString(), call.Headers["authorization"], call.BodyText));
        Assert.Equal(
            "No mock answers GET http://shop.example/v1/pets. The mocks are:\n  GET *://*/v1/pets/*\n  GET " +
            "http://shop.example/v1/pets/7\n  POST *://*/v1/pets",
            (await Assert.ThrowsAsync<InvalidOperationException>(() => shop.FindPetsAsync("secret"))).Message);
    }

    [Fact]
    public async Task A_spy_records_a_body_and_still_sends_it()
    {
        await using var server = await Server.StartAsync(
            app => app.MapPost("/", (HttpRequest request) => new StreamReader(request.Body).ReadToEndAsync()));
        var spy = new HttpMock { PassThrough = true };
        using var client = HttpPipeline.CreateClient(new MockHandler(spy));
        using var content =
            new StreamContent(System.IO.Pipelines.PipeReader.Create(new MemoryStream("once"u8.ToArray())).AsStream());
        Assert.Equal("once", await client.PostAsync(server.Address, content).ReadTextAsync());
        Assert.Equal("once", Assert.Single(spy.Calls).BodyText);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_derived_value_is_sent_and_answered_with_its_discriminator(bool withDateConverter)
    {
        var options = new ParseOptions
        {
            JsonOptions = withDateConverter
                ? new(JsonSerializerDefaults.Web) { Converters = { new UntypedDateConverter() } }
                : null,
        };
        var mock = Clients.Answering(MockAnswer.Json(new Circle(2)));
        Assert.Equal(
            new Circle(2),
            await mock.Client().SendParsedAsync<Shape>(HttpMethod.Post, "shapes", new Circle(1), options));
        Assert.Equal("""{"$type":"circle","radius":1}""", mock.Calls[0].BodyText);
    }

    [Fact]
    public void A_synchronous_send_is_mocked_too()
    {
        using var client = Clients.Answering(MockAnswer.Text("a")).Client(new ResponseParsingHandler());
        Assert.Equal("a", client.Send(new HttpRequestMessage()).GetBody());
    }

    [Fact]
    public async Task The_first_handler_is_outermost()
    {
        List<string> order = [];
        DelegateHandler Named(string name) => new(async (request, next, token) =>
        {
            order.Add(name);
            var response = await next(request, token);
            order.Add("/" + name);
            return response;
        });

        var outer = Named("a");
        await Clients.Answering(MockAnswer.Json(null)).Client(outer, Named("b")).GetAsync("pets");
        Assert.Equal(["a", "b", "/b", "/a"], order);
        Assert.Throws<ArgumentException>(() => HttpPipeline.CreateClient(outer));
    }

    [JsonDerivedType(typeof(Circle), "circle")]
    private abstract record Shape;

    private sealed record Circle(int Radius) : Shape;
}
