namespace ResponseParsing.Middleware.Tests;

internal static class Clients
{
    public static HttpMock Answering(MockAnswer answer) => new HttpMock().On(null, "*", answer);

    /// <summary>A client with these handlers that ends in a mock, so that no test reaches the network.</summary>
    public static HttpClient Client(this HttpMock mock, params HttpMessageHandler[] handlers)
    {
        var client = HttpPipeline.CreateClient([.. handlers, new MockHandler(mock), new NoNetwork()]);
        client.BaseAddress = new Uri("https://shop.example/api/");
        return client;
    }

    public static HttpClient FromFactory(Action<IHttpClientBuilder> configure)
    {
        var services = new ServiceCollection();
        configure(services.AddHttpClient("shop"));
        return services.BuildServiceProvider().GetRequiredService<IHttpClientFactory>().CreateClient("shop");
    }

    public sealed class NoNetwork : HttpMessageHandler
    {
        protected override Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request, CancellationToken cancellationToken) =>
            throw new NotSupportedException("The request got past the mocks.");
    }
}
