using Anomaly.Host.Terminal;

namespace Anomaly.Host.Settings;

/// <summary>A text file that settings refer to. Its faults are bad input, not wrong usage.</summary>
internal static class SettingsFile
{
    private const int LargestMegabytes = 16;

    public static string Read(string path)
    {
        if (Directory.Exists(path))
        {
            throw Fault($"{path}: it is a folder, not a file");
        }

        try
        {
            return new FileInfo(path).Length > LargestMegabytes << 20
                ? throw Fault($"{path}: a file of settings may be at most {LargestMegabytes} MB")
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
