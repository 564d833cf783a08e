using System.Text;

namespace ResponseParsing.Tests;

public sealed class DownloadTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory().FullName;

    [Theory]
    [InlineData("attachment; filename=my file.txt", "my file.txt")]
    [InlineData("attachment; filename*=utf-8''Zo%C3%AB.txt", "Zoë.txt")]
    [InlineData("attachment; filename=\"ZoÃ«.txt\"", "Zoë.txt")]
    [InlineData("attachment; filename=\"../../a.txt\"", "a.txt")]
    [InlineData("attachment; filename=\"C:\\temp\\a:b?.txt\"", "a_b_.txt")]
    [InlineData("attachment; filename*=utf-8''..%2F.profile%0A%E2%80%AE", "profile__")]
    [InlineData("attachment; filename=nul.txt", "_nul.txt")]
    [InlineData("attachment; filename=\"..\"", "from url.bin")]
    [InlineData("inline", "from url.bin")]
    public async Task A_folder_gets_one_safely_named_file(string disposition, string name)
    {
        var file = await DownloadAsync(_folder, 200, "Content-Disposition: " + disposition);
        Assert.Equal([Path.Combine(_folder, name)], Directory.GetFileSystemEntries(_folder));
        Assert.Equal((name, "body"), (file.Name, await File.ReadAllTextAsync(file.FullName)));
    }

    [Fact]
    public async Task A_long_name_is_cut_and_keeps_its_extension()
    {
        var file =
            await DownloadAsync(_folder, 200, $"Content-Disposition: attachment; filename={new string('é', 300)}.txt");
        Assert.Equal(new string('é', 98) + ".txt", file.Name);
    }

    [Fact]
    public async Task The_servers_name_never_replaces_a_file_and_the_callers_does()
    {
        string path = Path.Combine(_folder, "from url.bin");
        await File.WriteAllTextAsync(path, "old");
        Assert.Equal("from url (1).bin", (await DownloadAsync(_folder, 200)).Name);
        Assert.Equal("old", await File.ReadAllTextAsync(path));
        Assert.Equal(4, (await DownloadAsync(path, 200)).Length);
    }

    [Theory]
    [InlineData(404, "A: b", ResponseErrorKind.Http)]
    [InlineData(304, "A: b", ResponseErrorKind.Http)]
    [InlineData(200, "Content-Length: 99", ResponseErrorKind.Network)]
    [InlineData(200, "Content-Encoding: gzip", ResponseErrorKind.Parse)]
    public async Task A_failed_download_leaves_nothing_behind(int status, string header, ResponseErrorKind kind)
    {
        string path = Path.Combine(_folder, "kept");
        await File.WriteAllTextAsync(path, "old");
        await DownloadAsync(path, status, header).FailsAsync(kind);
        await DownloadAsync(Path.Combine(_folder, "new", "deeper") + "/", status, header).FailsAsync(kind);
        Assert.Equal([path], Directory.GetFileSystemEntries(_folder));
        Assert.Equal("old", await File.ReadAllTextAsync(path));
    }

    [Fact]
    public async Task A_cancelled_download_leaves_nothing_behind()
    {
        using var server = RawServer.Stalling("image/png", "start");
        using var cancellation = new CancellationTokenSource();
        var options = new ParseOptions { Progress = new Progress<TransferProgress>(_ => cancellation.Cancel()) };
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => server.Client.DownloadAsync("/", _folder, options, cancellation.Token));
        Assert.Empty(Directory.GetFileSystemEntries(_folder));
        await server.Finished.WaitAsync(Patience.Limit);
    }

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    private static async Task<FileInfo> DownloadAsync(string path, int status, params string[] headers)
    {
        using var server = new RawServer(
            stream =>
                stream.WriteAsync(
                    (byte[])[.. RawServer.Head(status, headers), .. Encoding.UTF8.GetBytes("body")]).AsTask());
        return await server.Client.DownloadAsync(
            "/files/from%20url.bin?key=1", path, new ParseOptions { MaxBodySize = 1 });
    }
}
