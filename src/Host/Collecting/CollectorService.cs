using Anomaly.Actors.Clustering;
using Anomaly.Host.Service;
using Anomaly.Ingest.Live;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Collecting;

/// <summary>Runs the collector for as long as the service runs.</summary>
internal sealed partial class CollectorService(
    LiveCollector collector, CollectorMetrics metrics, LiveSettings settings, ILogger<CollectorService> logger)
    : BackgroundService
{
    private IReadOnlyList<UdpPort> _ports = [];

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        settings.Changed += changed => collector.Follow(CollectingSettings.RulesOf(changed));
        metrics.Publish();
        if (!ClusterSettings.Has(settings.Current, Role.Ingest))
        {
            return Task.CompletedTask;
        }

        _ports = ListenAddress.OpenAll(settings.Current.Get(CollectingSettings.Listen));
        var addresses = string.Join(", ", _ports.Select(port => port.EndPoint));
        LogListening(addresses);
        if (_ports.Min(port => port.BufferBytes) is var granted and < UdpPort.WantedBufferBytes)
        {
            LogSmallBuffer(granted / 1024, UdpPort.WantedBufferBytes);
        }

        return base.StartAsync(cancellationToken);
    }

    public override void Dispose()
    {
        base.Dispose();
        foreach (var port in _ports)
        {
            port.Dispose();
        }
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => collector.RunAsync(_ports, stoppingToken);

    [LoggerMessage(LogLevel.Information, "Collecting NetFlow, IPFIX and sFlow on UDP {Addresses}.")]
    private partial void LogListening(string addresses);

    [LoggerMessage(
        LogLevel.Information,
        "The receive buffer has only {Kibibytes} KiB. For a busy link, run sysctl -w net.core.rmem_max={Wanted}.")]
    private partial void LogSmallBuffer(int kibibytes, int wanted);
}
