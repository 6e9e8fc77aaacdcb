namespace Anomaly.Ingest;

/// <summary>A file, a pipe or standard input.</summary>
/// <param name="Length">Null for a pipe.</param>
internal sealed record InputFile(string Name, long? Length, Func<Stream> Open)
{
    /// <summary>Set when it is clear without opening the file that it holds no flows.</summary>
    public string? RejectionReason { get; init; }

    public static InputFile At(string path, long? length) => new(path, length, () => OpenForReading(path));

    /// <summary>The length of a file, or of the file that a link leads to. Pipes and devices have none.</summary>
    public static long LengthOf(FileSystemInfo entry)
    {
        var target = entry.LinkTarget is null ? entry : entry.ResolveLinkTarget(returnFinalTarget: true);
        return target is FileInfo { Exists: true } file ? file.Length : 0;
    }

    // Unbuffered, because the readers ask for large blocks; shared, because a collector may still be writing.
    private static FileStream OpenForReading(string path) => new(
        path,
        FileMode.Open,
        FileAccess.Read,
        FileShare.ReadWrite | FileShare.Delete,
        bufferSize: 0,
        FileOptions.SequentialScan);
}
