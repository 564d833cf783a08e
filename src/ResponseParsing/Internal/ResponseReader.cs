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

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public static async ValueTask<Outcome<T>> ReadAsync<T>(HttpResponseMessage response, ReadPlan plan)
    {
        bool keepOpen = false;
        try
        {
            plan.CallerToken.ThrowIfCancellationRequested();
            if (!plan.IgnoreStatus && IsError(response, plan.Options))
            {
                return await Errors.OfStatusAsync(response, typeof(T), plan).ConfigureAwait(false);
            }

            if (HasNoBody(response))
            {
                // Only a 205 can still hold its connection.
                keepOpen = response.StatusCode != HttpStatusCode.ResetContent;
                return Outcome<T>.Empty(response);
            }

            MediumType label = Labels.Effective(response, plan.Options);
            BodyDecoder? decoder = plan.AsText ? TextDecoder.Instance : Labels.FindDecoder(label, typeof(T), items: false, plan.Options);
            if (decoder is null)
            {
                return await Errors.OfMismatchAsync(response, label, typeof(T), items: false, plan).ConfigureAwait(false);
            }

            if (decoder is BytesDecoder && typeof(T) == typeof(Stream))
            {
                (Stream? stream, ResponseError? error) = await ContentStream.TryOpenAsync(response, typeof(T), plan).ConfigureAwait(false);
                keepOpen = stream is not null;
                return error ?? Outcome<T>.Of(response, (T?)(object?)stream);
            }

            using LoadedBody loaded = await BodyLoader.LoadAsync(response, plan.Options.MaxBodySize, plan).ConfigureAwait(false);
            Outcome<T> outcome = default;
            try
            {
                return outcome = loaded.Fault is { } fault ? Errors.OfFault(fault, response, label, typeof(T), plan.Options, loaded.Bytes)
                    : decoder is SpanDecoder builtIn ? Decode<T>(builtIn, response, label, loaded.Bytes, plan)
                    : await DecodeAsync<T>(decoder, response, label, loaded.Detach(), plan).ConfigureAwait(false);
            }
            finally
            {
                if (plan.Ownership != Ownership.Value || outcome.Error is not null)
                {
                    loaded.KeepIn(response);
                }
            }
        }
        finally
        {
            if (!keepOpen)
            {
                Release(response, plan);
            }
        }
    }

    /// <summary>Frees the connection of a response that the caller cannot dispose. A body kept in memory stays readable.</summary>
    public static void Release(HttpResponseMessage response, ReadPlan plan)
    {
        if (plan.Ownership != Ownership.Caller && response.Content is not (ByteArrayContent or BrokenContent))
        {
            response.Content.Dispose();
        }
    }

    /// <summary>These decoders keep no hold on the bytes, so they read the pooled buffer itself.</summary>
    private static Outcome<T> Decode<T>(SpanDecoder decoder, HttpResponseMessage response, in MediumType label, ArraySegment<byte> bytes, ReadPlan plan)
    {
        try
        {
            return bytes.Count == 0 && decoder.EmptyMeansNoValue ? Outcome<T>.Empty(response) : Outcome<T>.Of(response, decoder.Decode<T>(bytes, label, plan.Options, plan.TypeInfo));
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            return Errors.OfFault(BodyFault.From(exception), response, label, typeof(T), plan.Options, bytes);
        }
    }

    private static async ValueTask<Outcome<T>> DecodeAsync<T>(BodyDecoder decoder, HttpResponseMessage response, MediumType label, ArraySegment<byte> bytes, ReadPlan plan)
    {
        try
        {
            return Outcome<T>.Of(response, await decoder.DecodeAsync<T>(new ResponseBody(response, label, plan, bytes), plan.Token).ConfigureAwait(false));
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            plan.CallerToken.ThrowIfCancellationRequested();
            BodyFault fault = exception is OperationCanceledException && plan.Token.IsCancellationRequested ? BodyLoader.TimedOut(exception) : BodyFault.From(exception);
            return Errors.OfFault(fault, response, label, typeof(T), plan.Options, bytes);
        }
    }
}
