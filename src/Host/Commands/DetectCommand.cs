using Anomaly.Actors;
using Anomaly.Core;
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
        [CommonSettings.Format, ReportFile.Target, .. DetectionSetup.All, .. InputSettings.All];

    public IDisposable Prepare() => _actors.Value;

    public void Run(Invocation invocation)
    {
        var run = new InputRun(invocation);
        var settings = DetectionSetup.From(invocation.Settings);

        var report = invocation.Settings.Get(ReportFile.Target);
        if (report is not null)
        {
            ReportFile.Probe(report);
        }

        var chart = new TrafficChart(settings.Bin);
        Action<BinReport> StartChart() => (chart = new TrafficChart(settings.Bin)).Add;

        var detection = new FileDetection(_actors.Value.System, settings)
        {
            StartChart = report is null ? null : StartChart,
        };
        var result = run.WithProgress(() => detection.Run(run.Inputs, run.Options, invocation.Cancellation));
        run.Account(result.Input);
        if (report is not null)
        {
            ReportFile.Write(report, ReportData.Of(result, chart, invocation.Inputs));
        }

        Print(result, invocation, run.Options.TimeZone);
    }

    private static void Print(DetectionResult result, Invocation invocation, TimeZoneInfo zone)
    {
        var output = invocation.Surroundings.Output;
        switch (invocation.Settings.Get(CommonSettings.Format))
        {
            case OutputFormat.Json:
                IncidentJson.WriteLines(result.Incidents, output);
                break;
            case OutputFormat.Csv:
                IncidentCsv.Write(result.Incidents, output);
                break;
            default:
                IncidentTable.Write(result.Incidents, result.Input, zone, output);
                break;
        }
    }
}
