using System.Collections.Concurrent;
using Microsoft.Extensions.Http;
using Microsoft.Extensions.Options;

namespace ResponseParsing.Middleware;

/// <summary>The <see cref="ClientBufferLimit"/> of each of a factory's named clients.</summary>
internal sealed class ClientBufferLimits
{
    private readonly ConcurrentDictionary<string, ClientBufferLimit> _byName = new();

    public ClientBufferLimit For(string? name) => _byName.GetOrAdd(name ?? "", _ => new ClientBufferLimit());

    internal sealed class Watcher(ClientBufferLimits limits) : IPostConfigureOptions<HttpClientFactoryOptions>
    {
        public void PostConfigure(string? name, HttpClientFactoryOptions options) =>
            options.HttpClientActions.Add(limits.For(name).Watch);
    }
}
