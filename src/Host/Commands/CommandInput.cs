using System.Globalization;
using Anomaly.Host.Terminal;
using Anomaly.Ingest;

namespace Anomaly.Host.Commands;

/// <summary>Shared by the commands that read flows: the inputs, the progress bar, and the skip report.</summary>
internal sealed class CommandInput(Invocation invocation, ReadOptions options)
{
    public InputSet Inputs { get; } = InputSet.Resolve(invocation.Inputs, invocation.ProcessContext.OpenInput);

    public ReadOptions Options => options;

    /// <param name="printsMeanwhile">
    /// Whether results are printed during the work. A progress bar on the same terminal would garble them.
    /// </param>
    public T WithProgress<T>(Func<T> work, bool printsMeanwhile = false)
    {
        var processContext = invocation.ProcessContext;
        var isShown = processContext.ErrorIsTerminal && !(printsMeanwhile && processContext.OutputIsTerminal);
        using var progress = isShown
            ? new ProgressDisplay(Inputs, processContext.Error, invocation.Cancellation)
            : null;
        var result = work();

        // Ctrl-C also ends the program that feeds a pipe, which looks like the end of the input.
        invocation.Cancellation.ThrowIfCancellationRequested();
        return result;
    }

    /// <summary>Reports the skipped records, and fails if no record could be read.</summary>
    public void ReportSkipped(ReadReport report)
    {
        var error = invocation.ProcessContext.Error;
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
