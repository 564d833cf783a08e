using System.Text;
using Microsoft.AspNetCore.WebUtilities;

namespace ResponseParsing.Internal.Decoders;

internal sealed class MultipartDecoder : BodyDecoder
{
    private const int MaxPartHeaders = 100;

    public override bool CanDecode(Type type) => type == typeof(BodyPart[]) || type.IsAssignableFrom(typeof(List<BodyPart>));

    public override async ValueTask<T?> DecodeAsync<T>(ResponseBody body, CancellationToken cancellationToken) where T : default
    {
        string boundary = body.ContentType.Parameters["boundary"] is { Length: > 0 } stated ? stated : throw new BodyFault("The Content-Type has no boundary parameter.");
        var reader = new MultipartReader(boundary, body.Stream, bufferSize: 4096 + 4 * boundary.Length) { HeadersCountLimit = MaxPartHeaders };
        ParseOptions options = body.Options.ForParts();
        List<BodyPart> parts = [];
        try
        {
            while (await reader.ReadNextSectionAsync(cancellationToken).ConfigureAwait(false) is { } section)
            {
                if (parts.Count == options.MaxParts)
                {
                    throw BodyFault.Limit("The number of parts", options.MaxParts, nameof(ParseOptions.MaxParts));
                }

                using var bytes = new MemoryStream();
                await section.Body.CopyToAsync(bytes, cancellationToken).ConfigureAwait(false);
                var headers = (section.Headers ?? []).ToDictionary(header => header.Key, header => header.Value.ToString(), StringComparer.OrdinalIgnoreCase);
                var response = new HttpResponseMessage { RequestMessage = body.Response.RequestMessage, Content = ToContent(bytes.ToArray(), headers) };
                parts.Add(new BodyPart(response, options) { Headers = headers });
            }
        }
        catch (Exception exception) when (exception is InvalidDataException or (IOException and not BodyFault))
        {
            string cause = exception is IOException ? "The body ends before its closing boundary." : exception.Message;
            throw new BodyFault($"Part {parts.Count + 1} is malformed. {cause} Headers and boundaries need CRLF line ends.", exception);
        }

        return (T)(typeof(T) == typeof(BodyPart[]) ? parts.ToArray() : (object)parts);
    }

    internal override double WeightFor(Type type, bool items) => type == typeof(object) ? 0.5 : 1;

    private static HttpContent ToContent(byte[] bytes, Dictionary<string, string> headers)
    {
        HttpContent content = headers.GetValueOrDefault("Content-Transfer-Encoding")?.ToLowerInvariant() switch
        {
            null or "7bit" or "8bit" or "binary" => new ByteArrayContent(bytes),
            "base64" => new ByteArrayContent(Convert.FromBase64String(Encoding.Latin1.GetString(bytes))),
            "quoted-printable" => new ByteArrayContent(QuotedPrintable.Decode(bytes)),
            var other => new BrokenContent(new BodyFault($"The part's Content-Transfer-Encoding '{other}' is not supported."), bytes),
        };
        content.Headers.TryAddWithoutValidation("Content-Type", headers.GetValueOrDefault("Content-Type", "text/plain"));
        foreach (string name in (string[])["Content-Disposition", "Content-Encoding"])
        {
            if (headers.TryGetValue(name, out string? value))
            {
                content.Headers.TryAddWithoutValidation(name, value);
            }
        }

        return content;
    }
}
