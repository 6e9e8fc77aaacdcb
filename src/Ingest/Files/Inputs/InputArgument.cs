namespace Anomaly.Ingest;

/// <summary>One path as the user gave it, with the files that it expands to.</summary>
internal sealed record InputArgument(string Name, bool IsFolder, IReadOnlyList<InputFile> Files)
{
    public static InputArgument Resolve(string path, Func<Stream> standardInput)
    {
        if (path == "-")
        {
            return Of(new InputFile("standard input", Length: null, standardInput));
        }

        try
        {
            return Directory.Exists(path) ? OfFolder(path) : OfFile(path);
        }
        catch (Exception failure) when (InputException.IsFileFailure(failure))
        {
            throw InputException.ForFile(path, failure);
        }
        catch (ArgumentException failure)
        {
            throw new InputException($"'{path}' is not a valid path", failure);
        }
    }

    private static InputArgument Of(InputFile file) => new(file.Name, IsFolder: false, [file]);

    private static InputArgument OfFile(string path)
    {
        // Unlike File.Exists, this distinguishes a missing file from denied permission.
        _ = File.GetAttributes(path);

        // Opening a pipe to test it would disturb its writer, so any file of length zero is treated as a pipe. An empty
        // file is still rejected when it is read.
        var length = InputFile.LengthOf(new FileInfo(path));
        return Of(InputFile.At(path, length > 0 ? length : null));
    }

    private static InputArgument OfFolder(string path)
    {
        var files = new List<InputFile>();
        Collect(path, files);
        return files.Count > 0
            ? new InputArgument(path, IsFolder: true, files)
            : throw new InputException($"{path}: the folder holds no files");
    }

    private static void Collect(string folder, List<InputFile> files)
    {
        foreach (var entry in VisibleEntries(folder))
        {
            var path = Path.Join(folder, entry.Name);
            if (entry is not DirectoryInfo)
            {
                // A pipe inside a folder has no length either, and opening it would block.
                var length = InputFile.LengthOf(entry);
                files.Add(InputFile.At(path, length) with
                {
                    RejectionReason = length == 0 ? FileRejectionMessages.Empty : null,
                });
            }
            else if (entry.LinkTarget is null)
            {
                Collect(path, files);
            }
            else
            {
                // Following it could loop, or read the same flows twice.
                files.Add(InputFile.At(path, length: 0) with { RejectionReason = FileRejectionMessages.LinkToFolder });
            }
        }
    }

    private static List<FileSystemInfo> VisibleEntries(string folder)
    {
        var options = new EnumerationOptions { AttributesToSkip = FileAttributes.Hidden, IgnoreInaccessible = false };
        try
        {
            return new DirectoryInfo(folder)
                .EnumerateFileSystemInfos("*", options)
                .Where(entry => !entry.Name.StartsWith('.'))
                .OrderBy(entry => entry.Name, StringComparer.Ordinal)
                .ToList();
        }
        catch (Exception failure) when (InputException.IsFileFailure(failure))
        {
            throw InputException.ForFile(folder, failure);
        }
    }
}
