using System.Runtime.CompilerServices;
using System.Text.Json.Serialization.Metadata;

namespace ResponseParsing.Internal;

/// <summary>Sends a request for the one-call forms.</summary>
internal static class ClientCall
{
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public static async ValueTask<ParseResult<T>> ReadAsync<T>(
        HttpClient client, HttpRequestMessage request, ParseOptions? options, JsonTypeInfo? typeInfo, Ownership ownership, CancellationToken cancellationToken)
    {
        ParseState state = Prepare(client, request, options, typeof(T), items: false);
        TimeSpan timeout = client.Timeout;
        long started = Environment.TickCount64;
        HttpResponseMessage response;
        try
        {
            response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception exception) when (ErrorFactory.IsSendFailure(exception))
        {
            cancellationToken.ThrowIfCancellationRequested();
            return ParseResults.Failed<T>(ErrorFactory.OfSending(exception, request, typeof(T)));
        }

        state.Follow(request, response);

        // HttpClient timed the send, and the body has what is left. A timer starts only if the read has to wait.
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var plan = new ReadPlan(state.Options, cancellationToken) { Token = deadline.Token, TypeInfo = typeInfo, Ownership = ownership };
        ValueTask<ParseResult<T>> reading = ResponseReader.ReadAsync<T>(response, plan);
        if (!reading.IsCompleted)
        {
            deadline.CancelAfter(timeout == Timeout.InfiniteTimeSpan ? -1 : (int)Math.Max(0, timeout.TotalMilliseconds - (Environment.TickCount64 - started)));
            if (state.Deadline is { } handlers)
            {
                return await handlers.EnforceAsync(reading, deadline).ConfigureAwait(false);
            }
        }

        return await reading.ConfigureAwait(false);
    }

    public static async IAsyncEnumerable<T?> ReadItemsAsync<T>(
        HttpClient client, Func<HttpRequestMessage> createRequest, ParseOptions? options, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        HttpRequestMessage request = createRequest();
        ParseState state = Prepare(client, request, options, typeof(T), items: true);
        HttpResponseMessage response;
        try
        {
            response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception exception) when (ErrorFactory.IsSendFailure(exception))
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw new ResponseException(ErrorFactory.OfSending(exception, request, typeof(T)));
        }

        state.Follow(request, response);
        var plan = new ReadPlan(state.Options, default) { Ownership = Ownership.Value };
        await foreach (T? item in ItemReader.ReadAsync<T>(response, plan, cancellationToken).ConfigureAwait(false))
        {
            yield return item;
        }
    }

    private static ParseState Prepare(HttpClient client, HttpRequestMessage request, ParseOptions? options, Type target, bool items)
    {
        ArgumentNullException.ThrowIfNull(client);
        ArgumentNullException.ThrowIfNull(request);
        var state = ParseState.For(request);
        state.CallOptions = options;

        // HttpClient applies this only to a body that it buffers itself. Its default is the largest value.
        state.Inherited = client.MaxResponseContentBufferSize is < int.MaxValue and long limit ? new ParseOptions { MaxBodySize = limit } : null;
        state.Target = target;
        state.WantsItems = items;
        if (!ParseState.HasAccept(client.DefaultRequestHeaders))
        {
            state.DeriveAccept(request);
        }

        return state;
    }
}
