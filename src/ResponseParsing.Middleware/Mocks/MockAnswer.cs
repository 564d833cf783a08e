using System.Net;
using System.Text;
using System.Text.Json;
using MediumTypes;

namespace ResponseParsing.Middleware;

/// <summary>What a mock answers. Each request gets a new, real <see cref="HttpResponseMessage"/>.</summary>
public sealed class MockAnswer
{
    private readonly HttpSender _answer;

    private MockAnswer(HttpSender answer) => _answer = answer;

    /// <summary>An object as JSON, written with the JSON options by which the response will be read.</summary>
    public static MockAnswer Json(object? value, HttpStatusCode status = HttpStatusCode.OK) => From(request =>
    {
        JsonSerializerOptions json = JsonSettings.Resolve(RequestState.Of(request).Options.JsonOptions);
        byte[] bytes = JsonSerializer.SerializeToUtf8Bytes(value, json.GetTypeInfo(typeof(object)));
        return Response(status, bytes, BodyFormat.Json.ToString());
    });

    /// <summary>Text with a media type, in the charset that the type names, or else in UTF-8.</summary>
    /// <exception cref="MediumTypeFormatException">The media type is not valid.</exception>
    public static MockAnswer Text(
        string text, string mediaType = "text/plain", HttpStatusCode status = HttpStatusCode.OK)
    {
        var type = MediumType.Parse(mediaType);
        byte[] bytes = (Charsets.Find(type.Charset ?? "utf-8") ?? Encoding.UTF8).GetBytes(text);
        return From(_ => Response(status, bytes, type.ToString()));
    }

    /// <summary>A status and no body.</summary>
    public static MockAnswer Status(HttpStatusCode status) => From(_ => new HttpResponseMessage(status));

    /// <summary>Whatever a function returns or throws.</summary>
    public static MockAnswer From(Func<HttpRequestMessage, HttpResponseMessage> answer)
    {
        ArgumentNullException.ThrowIfNull(answer);
        return new((request, _) => Task.FromResult(answer(request)));
    }

    /// <inheritdoc cref="From(Func{HttpRequestMessage, HttpResponseMessage})"/>
    public static MockAnswer From(HttpSender answer) => new(answer ?? throw new ArgumentNullException(nameof(answer)));

    internal async Task<HttpResponseMessage> AnswerAsync(
        HttpRequestMessage request, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        HttpResponseMessage response = await _answer(request, cancellationToken).ConfigureAwait(false)
            ?? throw new InvalidOperationException("A mock's function returned null.");
        response.RequestMessage ??= request;
        return response;
    }

    private static HttpResponseMessage Response(HttpStatusCode status, byte[] body, string contentType)
    {
        var response = new HttpResponseMessage(status) { Content = new ByteArrayContent(body) };
        response.Content.Headers.TryAddWithoutValidation("Content-Type", contentType);
        return response;
    }
}
