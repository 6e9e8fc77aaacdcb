namespace Anomaly.Storage;

/// <summary>The --data folder. This process locks it, and the lock is released even after a crash.</summary>
internal sealed class DataFolder : IDisposable
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    private readonly FileStream _lock;

    /// <param name="path">Null for the default.</param>
    /// <exception cref="StorageException">The folder is not writable, or another process has locked it.</exception>
    public DataFolder(string? path)
    {
        Path = System.IO.Path.GetFullPath(path ?? DefaultPath());
        WasUsedBefore = File.Exists(PathOf("lock")) || Directory.Exists(PathOf("blobs"));
        try
        {
            // Only the owner gets access, because incidents contain the addresses of the operator's customers.
            _ = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(Path)
                : Directory.CreateDirectory(Path, OwnerOnly);
            _lock = new FileStream(PathOf("lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException held) when (IsSharingViolation(held))
        {
            throw Refusal("another anomaly process is using this folder; stop it, or name another with --data");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Refusal($"cannot write there ({failure.Message}); name a writable folder with --data");
        }
    }

    public string Path { get; }

    /// <summary>Whether a service of any version has run in this folder.</summary>
    public bool WasUsedBefore { get; }

    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    public void Dispose() => _lock.Dispose();

    private static string DefaultPath()
    {
        var shared = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        return shared.Length > 0
            ? System.IO.Path.Combine(shared, "anomaly")
            : throw new StorageException("this user has no home folder; name a folder with --data");
    }

    /// <summary>EWOULDBLOCK of Linux and of macOS, and Windows' own code.</summary>
    private static bool IsSharingViolation(IOException failure) =>
        failure.HResult is 11 or 35 or unchecked((int)0x80070020);

    private StorageException Refusal(string cause) => new($"{Path}: {cause}");
}
