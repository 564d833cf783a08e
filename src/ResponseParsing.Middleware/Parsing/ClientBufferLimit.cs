namespace ResponseParsing.Middleware;

/// <summary>Lets a handler see the MaxResponseContentBufferSize of the newest client that was built on it.</summary>
internal sealed class ClientBufferLimit
{
    private HttpClient? _client;

    // A typed client may set it after it has been built, so it is read late. This works on a disposed client too.
    public long Value => _client?.MaxResponseContentBufferSize ?? long.MaxValue;

    public void Watch(HttpClient client) => _client = client;
}
