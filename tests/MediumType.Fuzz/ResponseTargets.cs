using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using ResponseParsing;
using static Fuzz.Rules;

namespace Fuzz;

internal static class ResponseTargets
{
    /// <summary>The first line is the Content-Type, and the rest is the body.</summary>
    public static void Charsets(byte[] input)
    {
        int lineEnd = Array.IndexOf(input, (byte)'\n');
        using var response = Response(Encoding.Latin1.GetString(input, 0, Math.Max(lineEnd, 0)), input[(lineEnd + 1)..], int.MaxValue);
        string replaced = response.ReadTextAsync(new ParseOptions { ReplaceInvalidBytes = true }).GetAwaiter().GetResult();
        try
        {
            Must(response.ReadTextAsync().GetAwaiter().GetResult() == replaced);
        }
        catch (ResponseException exception)
        {
            Must(exception.Error.InnerException is null or DecoderFallbackException);
        }

        var error = response.TryParseAsync<object>().GetAwaiter().GetResult().Error;
        Must(error is null || (!IsBug(error) && !error.Message.Any(char.IsControl) && error.ToJson().Length > 0));
        response.StatusCode = System.Net.HttpStatusCode.BadGateway;
        Must(response.TryParseAsync<object>().GetAwaiter().GetResult().Error is { Kind: ResponseErrorKind.Http } http && http.ToJson().Length > 0);
    }

    /// <summary>Items do not depend on how the bytes arrive, and an array streams exactly when it parses whole.</summary>
    public static void Items(byte[] input)
    {
        foreach (string label in new[] { "application/json", "application/jsonl", "application/json-seq" })
        {
            Must(Stream(label, input, 1) == Stream(label, input, int.MaxValue));
        }

        Stream("text/event-stream", input, 3);
        if (Utf8.IsValid(input) && input is [(byte)'[', not 0, ..] && input.Count(b => b is (byte)'[' or (byte)'{') < 64)
        {
            var whole = Response("application/json", input, int.MaxValue).TryParseAsync<JsonElement[]>().GetAwaiter().GetResult();
            Must(Stream("application/json", input, 7) == (whole.IsSuccess ? string.Join('\n', whole.Value.Select(item => item.GetRawText())) : null));
        }
    }

    // A decoder's own bug would hide as a Parse error.
    private static bool IsBug(ResponseError error) =>
        error.InnerException is NullReferenceException or IndexOutOfRangeException or ArgumentOutOfRangeException or InvalidCastException;

    private static string Stream(string label, byte[] body, int piece)
    {
        try
        {
            return string.Join('\n', Response(label, body, piece).ParseStreamAsync<JsonElement>().ToBlockingEnumerable().Select(item => item.GetRawText()));
        }
        catch (ResponseException exception)
        {
            Must(!IsBug(exception.Error));
            return null;
        }
    }

    private static HttpResponseMessage Response(string label, byte[] body, int piece)
    {
        var response = new HttpResponseMessage { Content = new StreamContent(new TestSupport.Pieces(body, piece)) };
        response.Content.Headers.TryAddWithoutValidation("Content-Type", label);
        return response;
    }
}
