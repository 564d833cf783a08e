using System.Runtime.CompilerServices;
using ResponseParsing.Internal;

namespace ResponseParsing;

/// <summary>Reads a response chained on its task, so that a failure to send is a Network error too. Nothing is left to dispose.</summary>
public static class ResponseTaskExtensions
{
    /// <inheritdoc cref="ResponseExtensions.ParseAsync{T}(HttpResponseMessage, ParseOptions, CancellationToken)"/>
    public static Task<T?> ParseAsync<T>(this Task<HttpResponseMessage> sending, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        ReadAsync<T>(sending, options, Ownership.Value, asText: false, cancellationToken).ValueAsync();

    /// <inheritdoc cref="ResponseExtensions.ParseAsync(HttpResponseMessage, ParseOptions, CancellationToken)"/>
    public static Task<object?> ParseAsync(this Task<HttpResponseMessage> sending, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        sending.ParseAsync<object>(options, cancellationToken);

    /// <inheritdoc cref="ResponseExtensions.TryParseAsync{T}(HttpResponseMessage, ParseOptions, CancellationToken)"/>
    public static Task<ParseResult<T>> TryParseAsync<T>(this Task<HttpResponseMessage> sending, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        ReadAsync<T>(sending, options, Ownership.Result, asText: false, cancellationToken).AsTask();

    /// <inheritdoc cref="ResponseExtensions.ReadTextAsync"/>
    public static async Task<string> ReadTextAsync(this Task<HttpResponseMessage> sending, ParseOptions? options = null, CancellationToken cancellationToken = default) =>
        (await ReadAsync<string>(sending, options, Ownership.Value, asText: true, cancellationToken).ConfigureAwait(false)).ValueOrThrow() ?? "";

    /// <inheritdoc cref="ResponseExtensions.ParseStreamAsync{T}(HttpResponseMessage, ParseOptions, CancellationToken)"/>
    public static async IAsyncEnumerable<T?> ParseStreamAsync<T>(this Task<HttpResponseMessage> sending, ParseOptions? options = null, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        HttpResponseMessage response = (await AwaitAsync<T>(sending, cancellationToken).ConfigureAwait(false)).ResponseOrThrow();
        ReadPlan plan = ReadPlan.For(response, options, null, default) with { Ownership = Ownership.Value };
        await foreach (T? item in ItemReader.ReadAsync<T>(response, plan, cancellationToken).ConfigureAwait(false))
        {
            yield return item;
        }
    }

    private static async ValueTask<ParseResult<T>> ReadAsync<T>(Task<HttpResponseMessage> sending, ParseOptions? options, Ownership ownership, bool asText, CancellationToken cancellationToken)
    {
        ParseResult<T> sent = await AwaitAsync<T>(sending, cancellationToken).ConfigureAwait(false);
        return sent is { Error: null, Response: { } response }
            ? await ResponseReader.ReadAsync<T>(response, ReadPlan.For(response, options, null, cancellationToken) with { Ownership = ownership, AsText = asText }).ConfigureAwait(false)
            : sent;
    }

    private static async ValueTask<ParseResult<T>> AwaitAsync<T>(Task<HttpResponseMessage> sending, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(sending);
        try
        {
            return ParseResults.Empty<T>(await sending.WaitAsync(cancellationToken).ConfigureAwait(false));
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            // The send may have another token and go on; nobody else will dispose its response.
            _ = sending.ContinueWith(static sent => sent.Result.Dispose(), CancellationToken.None, TaskContinuationOptions.OnlyOnRanToCompletion, TaskScheduler.Default);
            throw;
        }
        catch (Exception exception) when (ErrorFactory.IsSendFailure(exception))
        {
            return ParseResults.Failed<T>(ErrorFactory.OfSending(exception, null, typeof(T)));
        }
    }
}
