using Anomaly.Actors;
using Anomaly.Core;
using Anomaly.Host.Detecting;
using Anomaly.Host.Output;
using Anomaly.Host.Reports;
using Anomaly.Host.Settings;

namespace Anomaly.Host.Commands;

internal sealed class DetectCommand : ICommand
{
    private readonly Lazy<LocalActorSystem> _actors = new();

    public string Description => "Find the incidents in flow records.";

    public string Example => "anomaly detect exports.pcap --networks 100.64.0.0/16 --format json";

    public bool TakesInputs => true;

    public IReadOnlyList<ISetting> Settings { get; } =
    [
        CommonSettings.Format, ReportFile.Target, LiveDetectionSettings.Explain,
        .. SharedDetectionSettings.All, .. LiveDetectionSettings.ForFiles, .. InputSettings.All,
    ];

    public IDisposable Prepare() => _actors.Value;

    public void Run(Invocation invocation)
    {
        var run = new CommandInput(invocation, InputSettings.ForDetection(invocation.Settings));
        var settings = LiveDetectionSettings.DetectionOf(invocation.Settings) with
        {
            ExplainedPrefix = invocation.Settings.Get(LiveDetectionSettings.Explain),
        };

        var report = invocation.Settings.Get(ReportFile.Target);
        if (report is not null)
        {
            ReportFile.CheckWritable(report);
        }

        var chart = new TrafficChartBuilder(settings.Bin);
        Action<BinReport> StartChart() => (chart = new TrafficChartBuilder(settings.Bin)).Add;

        var detection = new FileDetection(_actors.Value.System, settings)
        {
            StartChart = report is null ? null : StartChart,
            LiveLateness = LiveDetectionSettings.LiveLatenessOf(invocation.Settings),
        };
        var result = run.WithProgress(() => detection.Run(run.Inputs, run.Options, invocation.Cancellation));
        run.ReportSkipped(result.Input);
        foreach (var problem in result.Health.Problems())
        {
            invocation.ProcessContext.Error.WriteLine($"anomaly: warning: {problem}");
        }

        foreach (var limitation in result.Health.Input.Limitations())
        {
            invocation.ProcessContext.Error.WriteLine($"anomaly: note: {limitation}");
        }

        if (report is not null)
        {
            ReportFile.Write(report, ReportData.Of(result, chart, invocation.Inputs));
        }

        if (settings.ExplainedPrefix is { } asked)
        {
            if (settings.Ignored.Any(rule => rule.From?.Overlaps(asked) == true || rule.To?.Overlaps(asked) == true))
            {
                invocation.ProcessContext.Error.WriteLine($"anomaly: note: --ignore leaves out traffic of {asked}");
            }

            var format = invocation.Settings.Get(CommonSettings.Format);
            ExplanationOutput.Write(
                asked, result.Explanations, result.Incidents, format, invocation.ProcessContext.Output);
        }
        else
        {
            Print(result, invocation, run.Options.TimeZone);
        }
    }

    private static void Print(DetectionResult result, Invocation invocation, TimeZoneInfo zone)
    {
        var output = invocation.ProcessContext.Output;
        switch (invocation.Settings.Get(CommonSettings.Format))
        {
            case OutputFormat.Json:
                IncidentJson.WriteLines(result.Incidents, output);
                break;
            case OutputFormat.Csv:
                IncidentCsv.Write(result.Incidents, output);
                break;
            default:
                IncidentTextTable.Write(result.Incidents, result.Input, zone, output);
                break;
        }
    }
}
