using System.Text;
using Anomaly.Host.Commands;
using Anomaly.Host.Terminal;

namespace Anomaly.Host.Tests;

internal sealed record CliResult(int Status, string Output, string Error)
{
    public string[] ErrorLines => Error.Split('\n', StringSplitOptions.RemoveEmptyEntries);
}

/// <summary>Runs the command line in this process, with streams and variables that the test sets.</summary>
internal sealed class InProcessCli
{
    public string Input { get; init; } = "";

    public Dictionary<string, string> Variables { get; } = [];

    /// <summary>What every write to standard output throws.</summary>
    public Exception? OutputFailure { get; init; }

    /// <summary>The last run's standard output, for one that is not text.</summary>
    public byte[] OutputBytes { get; private set; } = [];

    public async Task<CliResult> RunAsync(params string[] arguments)
    {
        using var output = OutputFailure is null ? new MemoryStream() : new FailingStream(OutputFailure);
        using var error = new StringWriter { NewLine = "\n" };
        var processContext = new ProcessContext(OpenInput, output, error, Variables);

        var status = await CommandLine.RunAsync(arguments, processContext);

        OutputBytes = output.ToArray();
        return new CliResult(status, Encoding.UTF8.GetString(OutputBytes), error.ToString());
    }

    /// <summary>The output of a run that has to succeed without a warning.</summary>
    public async Task<string> OutputAsync(params string[] arguments)
    {
        var outcome = await RunAsync(arguments);
        Assert.Equal((0, ""), (outcome.Status, outcome.Error));
        return outcome.Output;
    }

    private MemoryStream OpenInput() => new(Encoding.UTF8.GetBytes(Input));
}
