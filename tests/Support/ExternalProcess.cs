using System.Diagnostics;

namespace Anomaly.Tests.Support;

/// <summary>A running program of another project, such as nfdump. It does not outlive its test.</summary>
internal sealed class ExternalProcess : IDisposable
{
    public static readonly TimeSpan WaitTimeout = TimeSpan.FromSeconds(60);

    private readonly Process _process;
    private readonly Task<string> _output;
    private readonly Task<string> _errors;

    public ExternalProcess(string name, string folder, params string[] arguments)
    {
        _process = Process.Start(new ProcessStartInfo(Installed.Find(name) ?? name, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["TZ"] = "UTC" },
        })!;
        _output = _process.StandardOutput.ReadToEndAsync();
        _errors = _process.StandardError.ReadToEndAsync();
    }

    public bool HasExited => _process.HasExited;

    public async Task<string> OutputAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(WaitTimeout);
        Assert.True(_process.ExitCode == 0, await _errors);
        return await _output;
    }

    /// <summary>Asks it to stop. Unlike a kill, this lets it write its files.</summary>
    public async Task StopAsync()
    {
        using var signal = new ExternalProcess("sh", ".", "-c", $"kill -TERM {_process.Id}");
        await signal.OutputAsync();
        await OutputAsync();
    }

    public void Dispose()
    {
        _process.Kill();
        _process.Dispose();
    }
}
