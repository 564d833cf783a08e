namespace ResponseParsing.Internal;

/// <summary>The one result behind the throwing and the Try calls.</summary>
internal readonly record struct Outcome<T>(HttpResponseMessage? Response, T? Value, bool HasValue, ResponseError? Error)
{
    public static implicit operator Outcome<T>(ResponseError error) => new(error.Response, default, false, error);

    public static Outcome<T> Empty(HttpResponseMessage response) => new(response, default, false, null);

    public static Outcome<T> Of(HttpResponseMessage response, T? value) => new(response, value, value is not null, null);

    public HttpResponseMessage ResponseOrThrow() => Error is null ? Response! : throw new ResponseException(Error);

    public T? ValueOrThrow()
    {
        HttpResponseMessage response = ResponseOrThrow();
        return HasValue || default(T) is null ? Value : throw new ResponseException(Errors.OfEmptyBody(response, typeof(T)));
    }
}

internal static class Outcomes
{
    public static async Task<T?> ValueAsync<T>(this ValueTask<Outcome<T>> reading) => (await reading.ConfigureAwait(false)).ValueOrThrow();

    public static async Task<ParseResult<T>> ResultAsync<T>(this ValueTask<Outcome<T>> reading) => new(await reading.ConfigureAwait(false));
}
