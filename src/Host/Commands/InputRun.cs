using System.Globalization;
using Anomaly.Host.Settings;
using Anomaly.Host.Terminal;
using Anomaly.Ingest;

namespace Anomaly.Host.Commands;

/// <summary>What the commands that read flows share: the inputs, progress, and the account at the end.</summary>
internal sealed class InputRun(Invocation invocation)
{
    public InputSet Inputs { get; } = InputSet.Resolve(invocation.Inputs, invocation.Surroundings.OpenInput);

    public ReadOptions Options { get; } = InputSettings.OptionsOf(invocation.Settings);

    /// <param name="printsMeanwhile">
    /// Whether results appear during the work, where a progress bar would garble them.
    /// </param>
    public T WithProgress<T>(Func<T> work, bool printsMeanwhile = false)
    {
        var surroundings = invocation.Surroundings;
        var isShown = surroundings.ErrorIsTerminal && !(printsMeanwhile && surroundings.OutputIsTerminal);
        using var progress = isShown ? new ProgressDisplay(Inputs, surroundings.Error, invocation.Cancellation) : null;
        var result = work();

        // Ctrl-C also ends the program that feeds a pipe, which looks like the end of the input.
        invocation.Cancellation.ThrowIfCancellationRequested();
        return result;
    }

    /// <summary>Reports what was skipped, and fails if that was everything.</summary>
    public void Account(ReadReport report)
    {
        var error = invocation.Surroundings.Error;
        foreach (var warning in report.Warnings)
        {
            error.WriteLine($"anomaly: warning: {warning}");
        }

        var skipped = string.Join(", ", report.Skipped.Select(each =>
            string.Create(CultureInfo.InvariantCulture, $"{each.Value:N0} {each.Key}")));
        var hasFaults = report.Skipped.Count > 0 && report.Warnings.Count > 0;
        if (report.Records == 0 && hasFaults)
        {
            throw new CommandException(ExitStatus.Failed, $"no flow record could be read; skipped {skipped}");
        }

        if (report.Skipped.Count > 0)
        {
            error.WriteLine($"anomaly: skipped {skipped}");
        }

        if (report.Records == 0)
        {
            error.WriteLine("anomaly: warning: the input holds no flow records");
        }
    }
}
