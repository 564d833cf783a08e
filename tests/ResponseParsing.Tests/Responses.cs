using System.IO.Compression;
using System.Net;
using System.Text;

namespace ResponseParsing.Tests;

/// <summary>Responses to read, and checks on reading them.</summary>
internal static class Responses
{
    public const string ZoeJson = """{"id":7,"name":"Zoë"}""";

    public static HttpResponseMessage Of(string contentType, string body, int status = 200) =>
        Of(contentType, Encoding.UTF8.GetBytes(body), status);

    public static HttpResponseMessage Of(
        string contentType, byte[] body, int status = 200, string coding = null, int piece = int.MaxValue)
    {
        var response = new HttpResponseMessage((HttpStatusCode)status)
        {
            Content = new StreamContent(new Pieces(body, piece)),
            RequestMessage =
                new HttpRequestMessage(HttpMethod.Get, "https://user:secret@shop.example/pets/7?key=secret#secret"),
        };
        foreach (var (name, value) in new[] { ("Content-Type", contentType), ("Content-Encoding", coding) }.Where(header => header.Item2 is not null))
        {
            response.Content.Headers.TryAddWithoutValidation(name, value);
        }

        return response;
    }

    public static byte[] Compress(string format, byte[] bytes)
    {
        var output = new MemoryStream();
        using (Stream stream = format switch
        {
            "gzip" => new GZipStream(output, CompressionLevel.Optimal),
            "zlib" => new ZLibStream(output, CompressionLevel.Optimal),
            "raw" => new DeflateStream(output, CompressionLevel.Optimal),
            _ => new BrotliStream(output, CompressionLevel.Optimal),
        })
        {
            stream.Write(bytes);
        }

        return output.ToArray();
    }

    public static async Task<ResponseError> FailsAsync(
        this Task reading, ResponseErrorKind kind, params string[] mentions)
    {
        var error = (await Assert.ThrowsAsync<ResponseException>(() => reading.WaitAsync(Patience.Limit))).Error;
        Assert.All(mentions, word => Assert.Contains(word, error.Message));
        Assert.Equal(kind, error.Kind);
        return error;
    }

    public static Task<ResponseError> FailsAsync(this Task reading, params string[] mentions) =>
        reading.FailsAsync(ResponseErrorKind.Parse, mentions);

    public static Task<List<T>> AllAsync<T>(this IAsyncEnumerable<T> items) => items.ToListAsync().AsTask();
}
