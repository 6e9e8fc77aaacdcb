namespace Anomaly.Core;

/// <summary>Finds a program the way a shell does.</summary>
internal static class ExecutableSearch
{
    private const UnixFileMode AnyExecute =
        UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    /// <param name="program">A path, or a bare name that is looked for in the PATH.</param>
    /// <returns>Null if there is no such executable file.</returns>
    public static string? Find(string program)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var isBareName = Path.GetFileName(program) == program;
        var candidates = isBareName ? folders.Select(folder => Path.Combine(folder, program)) : [program];
        return candidates.FirstOrDefault(IsExecutable);
    }

    private static bool IsExecutable(string path) => OperatingSystem.IsWindows()
        ? File.Exists(path) || File.Exists($"{path}.exe")
        : File.Exists(path) && (File.GetUnixFileMode(path) & AnyExecute) != 0;
}
