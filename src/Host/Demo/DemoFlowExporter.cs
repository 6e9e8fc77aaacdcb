using System.Net;
using Anomaly.Actors;
using Anomaly.Core;
using Anomaly.Host.Simulating;
using Anomaly.Ingest.Live;
using Anomaly.Simulation;
using Anomaly.Storage.Incidents;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Host.Demo;

/// <summary>
/// A simulated router. Its past flows are processed before the service starts listening, and later flows are sent as
/// IPFIX.
/// </summary>
internal sealed class DemoFlowExporter(
    DemoHistory history, ILiveSink sink, LiveCollector collector, IHostApplicationLifetime lifetime, TimeProvider time)
    : BackgroundService
{
    /// <summary>Exporters are identified by source address, so past flows use the same one as the datagrams.</summary>
    private static readonly Address Loopback = Address.Parse("127.0.0.1");

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    private readonly IEnumerator<Flow> _flows =
        Showcase.At(time.GetUtcNow()).Flows().Select(flow => flow with { Exporter = Loopback }).GetEnumerator();

    private List<Flow> _open = [];

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        _open = history.CatchUp(_flows, cancellationToken);
        return base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await lifetime.WhenStartedAsync(stoppingToken);
        foreach (var batch in FlowBatch.Of(_open))
        {
            sink.TryAccept(Pipeline.WholeInput, batch);
        }

        // The collector reports its ports only once its thread runs.
        while (collector.Report().Ports.Count == 0)
        {
            await Task.Delay(PollInterval, time, stoppingToken);
        }

        await Task.Factory.StartNew(
            () => Send(stoppingToken), stoppingToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        lifetime.StopApplication();
    }

    private void Send(CancellationToken stop)
    {
        var port = IPEndPoint.Parse(collector.Report().Ports[0].Address);
        var isEverywhere = port.Address.Equals(IPAddress.Any) || port.Address.Equals(IPAddress.IPv6Any);
        var target = new CollectorAddress($"{(isEverywhere ? IPAddress.Loopback : port.Address)}", port.Port);
        var pace = new SendSchedule(recordsPerSecond: null, time.GetUtcNow());
        new DatagramSender(target, pace, TextWriter.Null)
            .Run(ExportEncoder.Encode(Remaining(), ExportFormat.Ipfix), stop);
    }

    private IEnumerable<Flow> Remaining()
    {
        while (_flows.MoveNext())
        {
            yield return _flows.Current;
        }
    }
}
