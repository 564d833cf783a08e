namespace ResponseParsing;

/// <summary>
/// A file being written under a name of its own. Unless it is finished, disposing it leaves nothing behind.
/// </summary>
internal sealed class PartialFile : IDisposable
{
    private readonly string _folder;
    private readonly string _path;

    // The innermost first.
    private readonly List<string> _createdFolders = [];

    public PartialFile(string folder)
    {
        _folder = folder;
        for (string? each = folder; each is not null && !Directory.Exists(each); each = Path.GetDirectoryName(each))
        {
            _createdFolders.Add(each);
        }

        Directory.CreateDirectory(folder);
        _path = Path.Combine(folder, $"{Guid.NewGuid():N}.part");
        Stream =
            new FileStream(_path, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0, useAsync: true);
    }

    public Stream Stream { get; }

    /// <summary>Gives the file its name, in place of any file that has it.</summary>
    public FileInfo FinishAs(string name) => Move(name, overwrite: true);

    /// <summary>Gives the file a name, with a number if that is taken.</summary>
    public FileInfo FinishBeside(string name)
    {
        for (int number = 0; ; number++)
        {
            string free = FileNames.Numbered(name, number);
            try
            {
                return Move(free, overwrite: false);
            }
            catch (IOException) when (Path.Exists(Path.Combine(_folder, free)))
            {
                // The move itself is the test, so two downloads cannot take one name.
            }
        }
    }

    public void Dispose()
    {
        Stream.Dispose();
        File.Delete(_path);
        foreach (string folder in _createdFolders.TakeWhile(
            folder => !Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            Directory.Delete(folder);
        }
    }

    private FileInfo Move(string name, bool overwrite)
    {
        Stream.Dispose();
        string target = Path.Combine(_folder, name);
        File.Move(_path, target, overwrite);
        return new FileInfo(target);
    }
}
