using Anomaly.Core;
using Anomaly.Host.Output;
using Anomaly.Host.Settings;
using Anomaly.Ingest;

namespace Anomaly.Host.Commands;

internal sealed class FlowsCommand : ICommand
{
    private static readonly Setting<bool> Summary = new(
        "summary", null, "Show the totals instead of the records.",
        false, ValueParser.Switch);

    public string Description =>
        "Show the decoded records. One file keeps its order; several files are merged by time.";

    public string Example => "anomaly flows exports.pcap --format csv > flows.csv";

    public bool TakesInputs => true;

    public IReadOnlyList<ISetting> Settings { get; } =
        [CommonSettings.Format, Summary, .. InputSettings.All, RouterSettings.Routers];

    public void Run(Invocation invocation)
    {
        var run = new CommandInput(invocation, InputSettings.OptionsOf(invocation.Settings));
        var format = invocation.Settings.Get(CommonSettings.Format);
        var output = invocation.ProcessContext.Output;
        ReadReport report;
        if (invocation.Settings.Get(Summary))
        {
            report = run.WithProgress(() =>
                run.Inputs.Read(new DiscardingSink(), run.Options, invocation.Cancellation));
            InputTotalsOutput.Write(report, invocation.Settings.Get(RouterSettings.Routers), format, output);
        }
        else
        {
            var printer = new FlowPrinter(format, output);
            report = run.WithProgress(() => Print(run, printer, invocation.Cancellation), printsMeanwhile: true);
            if (report.Series is { } series)
            {
                SeriesOutput.Write(series, format, output);
            }
            else
            {
                printer.Flush();
            }
        }

        run.ReportSkipped(report);
    }

    private static ReadReport Print(CommandInput run, FlowPrinter printer, CancellationToken cancellation) =>
        run.Inputs.Count == 1
            ? run.Inputs.Read(printer, run.Options, cancellation)
            : TimeOrder.Sort(run.Inputs, printer, run.Options, sliceLongFlows: false, cancellation);

    private sealed class DiscardingSink : IFlowSink
    {
        public void Accept(FlowBatch batch) => batch.Release();
    }
}
