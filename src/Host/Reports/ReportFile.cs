using Anomaly.Core;
using Anomaly.Host.Settings;
using Anomaly.Host.Terminal;

namespace Anomaly.Host.Reports;

/// <summary>The --report setting, and the writing of its HTML file.</summary>
internal static class ReportFile
{
    public static readonly Setting<string?> Target = new(
        "report", "OUT.html", "Also write the charts and every incident's evidence, as one file that can be mailed.",
        null, ParsePath);

    /// <summary>Call before reading the input, which may take an hour. An existing report is not changed.</summary>
    public static void CheckWritable(string path) => Attempt(path, () =>
    {
        var options = File.Exists(path) ? FileOptions.None : FileOptions.DeleteOnClose;
        new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, bufferSize: 0, options).Dispose();
    });

    public static void Write(string path, ReportData data) =>
        Attempt(path, () => File.WriteAllText(path, ReportPage.Of(data)));

    /// <summary>Requires an HTML extension, or "--report *.pcap" would overwrite the first capture.</summary>
    private static string ParsePath(string text) =>
        Path.GetExtension(ValueParser.FilePath(text)).ToUpperInvariant() is ".HTML" or ".HTM"
            ? text
            : throw new FormatException($"'{text}' does not end in .html");

    private static void Attempt(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            var cause = failure is DirectoryNotFoundException ? "its folder does not exist" : failure.Message;
            throw new CommandException(ExitStatus.Failed, $"--report: cannot write {path}: {cause}");
        }
    }
}
