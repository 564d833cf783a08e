using MediumTypes;
using ResponseParsing.Internal;
using ResponseParsing.Middleware.Internal;

namespace ResponseParsing.Middleware;

/// <summary>
/// Sets Accept, then buffers and decodes each response for <see cref="MiddlewareMessageExtensions.GetBody"/>. Types
/// outside the registry, and streams of events or JSON lines, are left unread. Put it outside any handler that retries.
/// </summary>
/// <param name="options">The client's options, which are also the default for ParseAsync on its responses.</param>
/// <param name="throwOnHttpError">Whether an error status throws a <see cref="ResponseException"/>.</param>
public sealed class ResponseParsingHandler(ParseOptions? options = null, bool throwOnHttpError = false) : MiddlewareHandler
{
    /// <inheritdoc/>
    /// <exception cref="ResponseException">The body of a successful response cannot be read or decoded.</exception>
    protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        var state = ParseState.For(request);
        state.ClientOptions = options;
        state.DeriveAccept(request);
        Task<HttpResponseMessage> sending = NextAsync(request, cancellationToken);

        // A one-call form decodes to its own type next, and reports the same errors.
        return state.Target is null ? ReceiveAsync(sending, request, state, cancellationToken) : sending;
    }

    private async Task<HttpResponseMessage> ReceiveAsync(Task<HttpResponseMessage> sending, HttpRequestMessage request, ParseState state, CancellationToken cancellationToken)
    {
        HttpResponseMessage response = await sending.ConfigureAwait(false);
        state.Follow(request, response);
        try
        {
            await DecodeAsync(response, new ReadPlan(state.Options, cancellationToken) { Ownership = Ownership.Result }).ConfigureAwait(false);
            return response;
        }
        catch (OperationCanceledException)
        {
            response.Dispose();
            throw;
        }
    }

    private async ValueTask DecodeAsync(HttpResponseMessage response, ReadPlan plan)
    {
        bool isError = ResponseReader.IsError(response, plan.Options);
        if (isError && (RequestSettings.Find(response.RequestMessage)?.ThrowOnHttpError ?? throwOnHttpError))
        {
            throw new ResponseException(await ErrorFactory.OfStatusAsync(response, typeof(object), plan).ConfigureAwait(false));
        }

        MediumType label = ResponseLabel.Effective(response, plan.Options);
        if (ResponseLabel.IsItemStream(label) || !plan.Options.Registry.CanDecode<object>(label))
        {
            return;
        }

        // An error's body is decoded if it can be. If not, its status is the news, and the caller reads that.
        ParseResult<object> result = await ResponseReader.ReadAsync<object>(response, plan with { IgnoreStatus = true }).ConfigureAwait(false);
        RequestSettings.For(response.RequestMessage!).Decoded = (response, isError ? result.Value : result.ValueOrThrow());
    }
}
