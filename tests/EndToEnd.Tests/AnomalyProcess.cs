using System.Diagnostics;

namespace Anomaly.EndToEnd.Tests;

internal sealed record Outcome(int Status, string Output, string Error);

/// <summary>The real program, which the build puts beside the tests.</summary>
internal sealed class AnomalyProcess(params string[] arguments)
{
    /// <summary>Only so that a hang fails its test instead of stalling the suite.</summary>
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(3);

    public byte[] Input { get; init; } = [];

    public Dictionary<string, string> Variables { get; } = [];

    /// <summary>The words that come before the program on the command line.</summary>
    public IReadOnlyList<string> Launcher { get; init; } = [];

    /// <summary>Reads one line of the output and closes the pipe, as "head -1" does.</summary>
    public bool ReadsOneLine { get; init; }

    public async Task<Outcome> RunAsync()
    {
        using var process = Process.Start(StartInfo())!;
        try
        {
            var output = ReadAsync(process.StandardOutput);
            var error = process.StandardError.ReadToEndAsync();
            await Task.WhenAll(FeedAsync(process.StandardInput), process.WaitForExitAsync()).WaitAsync(TimeLimit);
            return new Outcome(process.ExitCode, await output, await error);
        }
        finally
        {
            process.Kill();
        }
    }

    /// <summary>The output of a run that has to succeed.</summary>
    public async Task<string> OutputAsync()
    {
        var outcome = await RunAsync();
        Assert.True(outcome.Status == 0, $"Exit status {outcome.Status}: {outcome.Error}");
        return outcome.Output;
    }

    public ProcessStartInfo StartInfo()
    {
        var dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string[] command = [.. Launcher, dotnet, Path.Combine(AppContext.BaseDirectory, "anomaly.dll"), .. arguments];
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The developer's own settings must not reach the program.
        foreach (var name in start.Environment.Keys.Where(IsSetting).ToList())
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in Variables)
        {
            start.Environment[name] = value;
        }

        return start;
    }

    private static bool IsSetting(string variable) =>
        variable == "NOTIFY_SOCKET" || variable.Split('_')[0] is "ANOMALY" or "OTEL";

    private async Task FeedAsync(StreamWriter input)
    {
        await using (input)
        {
            await input.BaseStream.WriteAsync(Input);
        }
    }

    private async Task<string> ReadAsync(StreamReader output)
    {
        using (output)
        {
            return ReadsOneLine ? await output.ReadLineAsync() ?? "" : await output.ReadToEndAsync();
        }
    }
}
