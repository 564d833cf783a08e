using System.Runtime.CompilerServices;
using MediumTypes;
using ResponseParsing.Internal.Streams;

namespace ResponseParsing.Internal;

/// <summary>The path from a response to its items.</summary>
internal static class ItemReader
{
    public static async IAsyncEnumerable<T?> ReadAsync<T>(HttpResponseMessage response, ReadPlan plan, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        plan = plan with { CallerToken = cancellationToken, Token = cancellationToken };
        try
        {
            if (ResponseReader.IsError(response, plan.Options))
            {
                throw new ResponseException(await ErrorFactory.OfStatusAsync(response, typeof(T), plan).ConfigureAwait(false));
            }

            if (ResponseReader.HasNoBody(response))
            {
                yield break;
            }

            MediumType label = ResponseLabel.Effective(response, plan.Options);
            BodyDecoder decoder = ResponseLabel.FindDecoder(label, typeof(T), items: true, plan.Options)
                ?? throw new ResponseException(await ErrorFactory.OfMismatchAsync(response, label, typeof(T), items: true, plan).ConfigureAwait(false));
            (Stream? opened, ResponseError? error) = await ContentStream.TryOpenAsync(response, typeof(T), plan).ConfigureAwait(false);
            using Stream stream = opened ?? throw new ResponseException(error!);
            IAsyncEnumerator<T?> items = decoder.DecodeItemsAsync<T>(new ResponseBody(response, label, plan, default, stream), cancellationToken).GetAsyncEnumerator(cancellationToken);
            await using (items.ConfigureAwait(false))
            {
                for (long number = 1; ; number++)
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    try
                    {
                        if (!await items.MoveNextAsync().ConfigureAwait(false))
                        {
                            break;
                        }
                    }
                    catch (Exception exception) when (exception is not OutOfMemoryException)
                    {
                        cancellationToken.ThrowIfCancellationRequested();
                        var fault = BodyFault.From(exception);
                        (fault.Position ??= new BodyPosition()).Item = number;
                        throw new ResponseException(ErrorFactory.OfFault(fault, response, label, typeof(T), plan.Options, default));
                    }

                    yield return items.Current;
                }
            }
        }
        finally
        {
            ResponseReader.Release(response, plan);
        }
    }
}
