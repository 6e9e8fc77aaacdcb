using System.Collections;
using Microsoft.Win32.SafeHandles;

namespace Anomaly.Host.Terminal;

/// <summary>The standard streams and environment variables that a command uses.</summary>
internal sealed record ProcessContext(
    Func<Stream> OpenInput,
    Stream Output,
    TextWriter Error,
    IReadOnlyDictionary<string, string> Variables)
{
    public bool OutputIsTerminal { get; init; }

    public bool ErrorIsTerminal { get; init; }

    public static ProcessContext OfProcess() =>
        new(Console.OpenStandardInput, OpenOutput(), Console.Error, ReadVariables())
        {
            OutputIsTerminal = !Console.IsOutputRedirected,
            ErrorIsTerminal = !Console.IsErrorRedirected,
        };

    private static Dictionary<string, string> ReadVariables() => Environment.GetEnvironmentVariables()
        .Cast<DictionaryEntry>()
        .ToDictionary(entry => $"{entry.Key}", entry => $"{entry.Value}");

    /// <summary>The console's own stream hides a closed pipe, so "| head" would wait for the whole input.</summary>
    private static Stream OpenOutput()
    {
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!stream.CanSeek)
            {
                return stream;
            }
        }

        return Console.OpenStandardOutput();
    }
}
