using System.Net;
using System.Runtime.CompilerServices;
using MediumTypes;
using ResponseParsing.Internal.Decoders;
using ResponseParsing.Internal.Streams;

namespace ResponseParsing.Internal;

/// <summary>The one path from a response to a value: status, label, decoder, bytes.</summary>
internal static class ResponseReader
{
    public static bool IsError(HttpResponseMessage response, ParseOptions options) =>
        !response.IsSuccessStatusCode && response.StatusCode != HttpStatusCode.NotModified && options.AllowStatus?.Invoke(response.StatusCode) != true;

    public static bool HasNoBody(HttpResponseMessage response) =>
        response.StatusCode is HttpStatusCode.NoContent or HttpStatusCode.ResetContent or HttpStatusCode.NotModified || response.RequestMessage?.Method == HttpMethod.Head;

    public static async Task<string> ReadTextAsync(HttpResponseMessage response, ReadPlan plan) =>
        (await ReadAsync<string>(response, plan with { AsText = true }).ConfigureAwait(false)).ValueOrThrow() ?? "";

    public static ValueTask<ParseResult<T>> ReadAsync<T>(HttpResponseMessage response, ReadPlan plan)
    {
        if (plan.CallerToken.IsCancellationRequested || (!plan.IgnoreStatus && IsError(response, plan.Options)) || HasNoBody(response))
        {
            return ReadUndecodedAsync<T>(response, null, plan);
        }

        MediumType label = ResponseLabel.Effective(response, plan.Options);
        BodyDecoder? decoder = plan.AsText ? TextDecoder.Instance : ResponseLabel.FindDecoder(label, typeof(T), items: false, plan.Options);
        return decoder is null ? ReadUndecodedAsync<T>(response, label, plan)
            : decoder is BytesDecoder && typeof(T) == typeof(Stream) ? OpenAsync<T>(response, plan)
            : ReadBufferedAsync<T>(response, label, decoder, plan);
    }

    /// <summary>Frees the connection of a response that the caller cannot dispose. A body kept in memory stays readable.</summary>
    public static void Release(HttpResponseMessage response, ReadPlan plan)
    {
        if (plan.Ownership != Ownership.Caller && response.Content is not (ByteArrayContent or BrokenContent))
        {
            response.Content.Dispose();
        }
    }

    /// <summary>An error status, an empty body, or a body whose label no decoder serves.</summary>
    private static async ValueTask<ParseResult<T>> ReadUndecodedAsync<T>(HttpResponseMessage response, MediumType? unserved, ReadPlan plan)
    {
        // Of the responses without a body, only a 205 can still hold its connection.
        bool holdsConnection = !HasNoBody(response) || response.StatusCode == HttpStatusCode.ResetContent;
        try
        {
            plan.CallerToken.ThrowIfCancellationRequested();
            return unserved is { } label ? ParseResults.Failed<T>(await ErrorFactory.OfMismatchAsync(response, label, typeof(T), items: false, plan).ConfigureAwait(false))
                : !plan.IgnoreStatus && IsError(response, plan.Options) ? ParseResults.Failed<T>(await ErrorFactory.OfStatusAsync(response, typeof(T), plan).ConfigureAwait(false))
                : ParseResults.Empty<T>(response);
        }
        finally
        {
            if (holdsConnection)
            {
                Release(response, plan);
            }
        }
    }

    private static async ValueTask<ParseResult<T>> OpenAsync<T>(HttpResponseMessage response, ReadPlan plan)
    {
        (Stream? stream, ResponseError? error) = await ContentStream.TryOpenAsync(response, typeof(T), plan).ConfigureAwait(false);
        if (error is null)
        {
            return ParseResults.Of(response, (T?)(object?)stream);
        }

        Release(response, plan);
        return ParseResults.Failed<T>(error);
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private static async ValueTask<ParseResult<T>> ReadBufferedAsync<T>(HttpResponseMessage response, MediumType label, BodyDecoder decoder, ReadPlan plan)
    {
        LoadedBody? loaded = null;
        ParseResult<T>? result = null;
        try
        {
            loaded = await BodyLoader.LoadAsync(response, plan.Options.MaxBodySize, plan).ConfigureAwait(false);
            return result = loaded.Fault is { } fault ? Failed<T>(fault, response, label, loaded.Bytes, plan)
                : decoder is SpanDecoder builtIn ? Decode<T>(builtIn, response, label, loaded.Bytes, plan)
                : await DecodeAsync<T>(decoder, response, label, (loaded = loaded.Detach()).Bytes, plan).ConfigureAwait(false);
        }
        finally
        {
            if (plan.Ownership != Ownership.Value || result is { IsSuccess: false })
            {
                loaded?.KeepIn(response);
            }

            loaded?.Dispose();
            Release(response, plan);
        }
    }

    private static ParseResult<T> Failed<T>(BodyFault fault, HttpResponseMessage response, in MediumType label, ArraySegment<byte> bytes, ReadPlan plan) =>
        ParseResults.Failed<T>(ErrorFactory.OfFault(fault, response, label, typeof(T), plan.Options, bytes));

    /// <summary>These decoders keep no hold on the bytes, so they read the pooled buffer itself.</summary>
    private static ParseResult<T> Decode<T>(SpanDecoder decoder, HttpResponseMessage response, in MediumType label, ArraySegment<byte> bytes, ReadPlan plan)
    {
        try
        {
            return bytes.Count == 0 && decoder.EmptyMeansNoValue ? ParseResults.Empty<T>(response) : ParseResults.Of(response, decoder.Decode<T>(bytes, label, plan.Options, plan.TypeInfo));
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            return Failed<T>(BodyFault.From(exception), response, label, bytes, plan);
        }
    }

    private static async ValueTask<ParseResult<T>> DecodeAsync<T>(BodyDecoder decoder, HttpResponseMessage response, MediumType label, ArraySegment<byte> bytes, ReadPlan plan)
    {
        try
        {
            return ParseResults.Of(response, await decoder.DecodeAsync<T>(new ResponseBody(response, label, plan, bytes), plan.Token).ConfigureAwait(false));
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            plan.CallerToken.ThrowIfCancellationRequested();
            BodyFault fault = exception is OperationCanceledException && plan.Token.IsCancellationRequested ? BodyLoader.TimedOut(exception) : BodyFault.From(exception);
            return Failed<T>(fault, response, label, bytes, plan);
        }
    }
}
