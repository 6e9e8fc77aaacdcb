using System.Net;
using Anomaly.Actors;
using Anomaly.Core;
using Anomaly.Host.Service;
using Anomaly.Host.Simulating;
using Anomaly.Ingest.Live;
using Anomaly.Simulation;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Host.Demo;

/// <summary>A simulated router: its past is judged before the service opens, and the rest comes as IPFIX.</summary>
internal sealed class DemoRouter(
    DemoHistory history, ILiveSink sink, LiveCollector collector, IHostApplicationLifetime lifetime, TimeProvider time)
    : BackgroundService
{
    /// <summary>A router is known by its datagrams' source, and the past must be the same router's.</summary>
    private static readonly Address Loopback = Address.Parse("127.0.0.1");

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

        await Task.Factory.StartNew(
            () => Send(stoppingToken), stoppingToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        lifetime.StopApplication();
    }

    private void Send(CancellationToken stop)
    {
        var port = IPEndPoint.Parse(collector.Report().Ports[0].Address);
        var isEverywhere = port.Address.Equals(IPAddress.Any) || port.Address.Equals(IPAddress.IPv6Any);
        var target = new Collector($"{(isEverywhere ? IPAddress.Loopback : port.Address)}", port.Port);
        var pace = new Pace(recordsPerSecond: null, time.GetUtcNow());
        new Sending(target, pace, TextWriter.Null).Run(ExportEncoder.Encode(Remaining(), ExportFormat.Ipfix), stop);
    }

    private IEnumerable<Flow> Remaining()
    {
        while (_flows.MoveNext())
        {
            yield return _flows.Current;
        }
    }
}
