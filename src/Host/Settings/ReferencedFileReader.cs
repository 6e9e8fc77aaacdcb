using Anomaly.Host.Terminal;

namespace Anomaly.Host.Settings;

/// <summary>Reads a text file that a setting names. Its errors give exit status 1 (bad input), not 2 (usage).</summary>
internal static class ReferencedFileReader
{
    private const int MaxMegabytes = 16;

    public static string Read(string path)
    {
        if (Directory.Exists(path))
        {
            throw Fault($"{path}: it is a folder, not a file");
        }

        try
        {
            return new FileInfo(path).Length > MaxMegabytes << 20
                ? throw Fault($"{path}: a file of settings may be at most {MaxMegabytes} MB")
                : File.ReadAllText(path);
        }
        catch (Exception missing) when (missing is FileNotFoundException or DirectoryNotFoundException)
        {
            throw Fault($"{path}: no such file");
        }
        catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException)
        {
            throw Fault($"{path}: {unreadable.Message}");
        }
    }

    public static CommandException Fault(string message) => new(ExitStatus.Failed, message);
}
