using Anomaly.Host.Output;
using Anomaly.Host.Settings;
using Anomaly.Host.Simulating;
using Anomaly.Host.Terminal;
using Anomaly.Simulation;
using static Anomaly.Host.Simulating.SimulationSettings;

namespace Anomaly.Host.Commands;

internal sealed class SimulateCommand : ICommand
{
    public string Description =>
        "Write or send the flows of a simulated link with known anomalies, or add anomalies to an input's flows.";

    public string Example => "anomaly simulate --seed 7 --truth link.truth.csv > link.csv";

    public bool TakesInputs => true;

    public bool NeedsInputs => false;

    public IReadOnlyList<ISetting> Settings { get; } =
    [
        Scenario, Anomalies, Seed, Truth, Start, Duration, RecordsPerMinute, View, Ipv4Only, Sample, Export, Send,
        Rate, NetworkSettings.Networks, .. InputSettings.All,
    ];

    public void Run(Invocation invocation)
    {
        SimulateUsageCheck.Check(invocation);
        if (invocation.Inputs.Count > 0)
        {
            Inject(invocation);
            return;
        }

        var settings = invocation.Settings;
        var link = Planned(() => SimulatedLinkFactory.LinkOf(settings));
        WriteTruth(settings, link.Truth);
        if (settings.Get(Send) is { } collector)
        {
            var pace = new SendSchedule(settings.Get(Rate), link.Options.Start);
            var datagrams = ExportEncoder.Encode(link.Flows(), settings.Get(Export) ?? ExportFormat.Ipfix);
            new DatagramSender(collector, pace, invocation.ProcessContext.Error)
                .Run(datagrams, invocation.Cancellation);
        }
        else if (settings.Get(Export) is { } format)
        {
            WriteCapture(link, format, invocation);
        }
        else
        {
            WriteCsv(link, invocation);
        }
    }

    private static void Inject(Invocation invocation)
    {
        var run = new AnomalyInjectionRun(invocation);
        var link = Planned(run.Plan);
        WriteTruth(invocation.Settings, link.Truth);
        run.Write(link);
    }

    private static T Planned<T>(Func<T> plan)
    {
        try
        {
            return plan();
        }
        catch (ArgumentException impossible)
        {
            throw new CommandException(ExitStatus.WrongUsage, impossible.Message);
        }
    }

    private static void WriteTruth(SettingValues settings, IReadOnlyList<TruthEvent> truth)
    {
        if (settings.Get(Truth) is { } path)
        {
            using var file = new StreamWriter(path);
            TruthFile.Write(file, truth);
        }
    }

    private static void WriteCsv(SimulatedLink link, Invocation invocation)
    {
        var printer = new FlowPrinter(OutputFormat.Csv, invocation.ProcessContext.Output);
        foreach (var flow in link.Flows())
        {
            invocation.Cancellation.ThrowIfCancellationRequested();
            printer.Print(flow);
        }

        printer.Flush();
    }

    private static void WriteCapture(SimulatedLink link, ExportFormat format, Invocation invocation)
    {
        var output = new BufferedStream(invocation.ProcessContext.Output, bufferSize: 1 << 16);
        var capture = new ExportCapture(output, format);
        foreach (var datagram in ExportEncoder.Encode(link.Flows(), format))
        {
            invocation.Cancellation.ThrowIfCancellationRequested();
            capture.Write(datagram);
        }

        output.Flush();
    }
}
