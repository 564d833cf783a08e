using System.Net;

namespace ResponseParsing;

/// <summary>The path from a response to a file.</summary>
internal static class Download
{
    public static async Task<FileInfo> RunAsync(ClientCall call, string path, CancellationToken cancellationToken)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        bool isFolder = Directory.Exists(path) || Path.EndsInDirectorySeparator(path);
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        (HttpResponseMessage response, ReadPlan plan) =
            await call.ReceiveAsync(new CallTarget(typeof(Stream)), cancellationToken).ConfigureAwait(false);
        using var body = new BodyReader(response, plan);

        // A 304 has no body, and must not take the place of the file that it says is still good.
        if (ResponseReader.IsError(response, plan.Options) || response.StatusCode == HttpStatusCode.NotModified)
        {
            throw new ResponseException(
                await ErrorFactory.OfStatusAsync(response, body, typeof(FileInfo), plan).ConfigureAwait(false));
        }

        try
        {
            using Stream source = await body.HandOverAsync().ConfigureAwait(false) ?? throw body.Fault!;
            using var file = new PartialFile(isFolder ? path : Path.GetDirectoryName(path)!);
            await source.CopyToAsync(file.Stream, cancellationToken).ConfigureAwait(false);
            return isFolder ? file.FinishBeside(FileNames.For(response)) : file.FinishAs(Path.GetFileName(path));
        }
        catch (BodyException fault)
        {
            cancellationToken.ThrowIfCancellationRequested();
            MediumType label = ResponseLabel.Received(response);
            throw new ResponseException(ErrorFactory.OfFault(fault, response, label, typeof(FileInfo), plan));
        }
    }
}
