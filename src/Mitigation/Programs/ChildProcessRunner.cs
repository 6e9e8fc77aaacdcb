using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Anomaly.Core;

namespace Anomaly.Mitigation.Programs;

/// <summary>Runs an external program, without a shell and with a time limit.</summary>
internal sealed class ChildProcessRunner(string path, TimeSpan limit, TimeProvider time)
{
    private const int MaxQuoteLength = 300;

    /// <summary>A background process that the program started may keep its output open forever.</summary>
    private static readonly TimeSpan OutputDrainTimeout = TimeSpan.FromMilliseconds(200);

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

        await Task.WhenAny(words, Task.Delay(OutputDrainTimeout, time, cancellation));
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
        var settings = start.Environment.Keys.Where(EnvironmentVariablePrefix.Includes);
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
            // We have no permission to kill processes that it started through sudo.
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
            // The program is not required to read its input.
        }
    }

    private static async Task<string> BeginningOfAsync(StreamReader pipe)
    {
        using (pipe)
        {
            var beginning = new char[MaxQuoteLength];
            var length = await pipe.ReadBlockAsync(beginning);
            await pipe.BaseStream.CopyToAsync(Stream.Null);
            return string.Concat(beginning.Take(length).Select(each => char.IsControl(each) ? ' ' : each));
        }
    }
}
