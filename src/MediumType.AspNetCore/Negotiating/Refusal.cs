using System.Buffers;
using System.Text.Json;

namespace MediumTypes.AspNetCore.Internal;

/// <summary>
/// A 406 or a 431, as an RFC 9457 problem. It is written here because the framework's problem writer refuses a client
/// that does not accept JSON, which is just the client that needs it.
/// </summary>
internal sealed class Refusal(Verdict verdict, IEnumerable<string> available) : IResult
{
    public const string ContentType = "application/problem+json";

    public Task ExecuteAsync(HttpContext httpContext)
    {
        (int status, string type, string title, string detail) = verdict.ExceedsLimit
            ? (431, "https://www.rfc-editor.org/rfc/rfc6585#section-5", "Request Header Fields Too Large", "The Accept header has over 32768 characters, or an entry with over 256 parameters.")
            : (406, "https://www.rfc-editor.org/rfc/rfc9110#section-15.5.7", "Not Acceptable", "The Accept header allows none of the available media types.");
        var body = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(body, new JsonWriterOptions { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            json.WriteString("type", type);
            json.WriteString("title", title);
            json.WriteNumber("status", status);
            json.WriteString("detail", detail);
            json.WriteStartArray("available");
            foreach (string offer in available.Distinct())
            {
                json.WriteStringValue(offer);
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        HttpResponse response = httpContext.Response;
        response.StatusCode = status;
        response.ContentType = ContentType;
        response.ContentLength = body.WrittenCount;

        // These describe the representation that is not sent.
        response.Headers.Location = response.Headers.ETag = response.Headers.LastModified = response.Headers.ContentDisposition = default;
        VaryHeader.AddVary(response);
        return response.Body.WriteAsync(body.WrittenMemory).AsTask();
    }
}
