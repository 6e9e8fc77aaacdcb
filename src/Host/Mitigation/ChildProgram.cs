using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Anomaly.Host.Settings;

namespace Anomaly.Host.Mitigation;

/// <summary>Another program, run without a shell and with a time limit.</summary>
internal sealed class ChildProgram(string path, TimeSpan limit, TimeProvider time)
{
    private const int LongestQuote = 300;

    /// <summary>What it left running in the background may hold its output open for ever.</summary>
    private static readonly TimeSpan WaitForLastWords = TimeSpan.FromMilliseconds(200);

    /// <summary>A bare name is looked for in the PATH.</summary>
    public static bool CanRun(string path)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var places = Path.GetFileName(path) == path ? folders.Select(folder => Path.Combine(folder, path)) : [path];
        const UnixFileMode anyone = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;
        return places.Any(place => OperatingSystem.IsWindows()
            ? File.Exists(place) || File.Exists($"{place}.exe")
            : File.Exists(place) && (File.GetUnixFileMode(place) & anyone) != 0);
    }

    /// <returns>What went wrong, or null.</returns>
    public async Task<string?> RunAsync(IEnumerable<string> arguments, string input, CancellationToken cancellation)
    {
        using var process = new Process { StartInfo = StartOf(arguments) };
        try
        {
            process.Start();
        }
        catch (Win32Exception refused)
        {
            return $"cannot start {path}: {Marshal.GetPInvokeErrorMessage(refused.NativeErrorCode)}";
        }

        var words = Task.WhenAll(BeginningOfAsync(process.StandardError), BeginningOfAsync(process.StandardOutput));
        _ = FeedAsync(process.StandardInput, input);
        try
        {
            await process.WaitForExitAsync(CancellationToken.None).WaitAsync(limit, time, cancellation);
        }
        catch (Exception ended) when (ended is TimeoutException or OperationCanceledException)
        {
            Kill(process);
            cancellation.ThrowIfCancellationRequested();
            return $"{path} was ended after {limit.TotalSeconds:0} s";
        }

        if (process.ExitCode == 0)
        {
            return null;
        }

        await Task.WhenAny(words, Task.Delay(WaitForLastWords, time, cancellation));
        var quote = words.IsCompletedSuccessfully ? string.Join(' ', await words).Trim() : "";
        return $"{path} ended with status {process.ExitCode}{(quote.Length > 0 ? ": " : "")}{quote}";
    }

    private ProcessStartInfo StartOf(IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(path, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // Our settings hold tokens and passwords.
        var settings = start.Environment.Keys.Where(Variables.IsOurs);
        settings.ToList().ForEach(name => start.Environment.Remove(name));
        return start;
    }

    private static void Kill(Process process)
    {
        try
        {
            process.Kill(entireProcessTree: true);
        }
        catch (Exception refused) when (refused is AggregateException or Win32Exception)
        {
            // What it started through sudo is beyond our reach.
        }
    }

    private static async Task FeedAsync(StreamWriter pipe, string input)
    {
        try
        {
            await using (pipe)
            {
                await pipe.WriteAsync(input);
            }
        }
        catch (IOException)
        {
            // It need not read its input.
        }
    }

    private static async Task<string> BeginningOfAsync(StreamReader pipe)
    {
        using (pipe)
        {
            var beginning = new char[LongestQuote];
            var length = await pipe.ReadBlockAsync(beginning);
            await pipe.BaseStream.CopyToAsync(Stream.Null);
            return string.Concat(beginning.Take(length).Select(each => char.IsControl(each) ? ' ' : each));
        }
    }
}
