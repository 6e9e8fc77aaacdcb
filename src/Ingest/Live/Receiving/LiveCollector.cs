namespace Anomaly.Ingest.Live;

/// <summary>Receives NetFlow, IPFIX and sFlow, and passes the flows to a sink. It is thread-safe.</summary>
public sealed class LiveCollector(CollectorOptions options, ILiveSink sink, TimeProvider time)
{
    private readonly Lock _lock = new();
    private readonly DatagramProcessor _processor = new(options, sink);
    private IReadOnlyList<UdpPort> _ports = [];

    internal IDatagramReader Reader { get; init; } =
        LinuxDatagramReader.IsSupported ? new LinuxDatagramReader(time) : new PortableDatagramReader(time);

    private long Now => time.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>
    /// Collects on a thread of its own. After a stop, it still processes the datagrams in the receive buffers.
    /// </summary>
    public Task RunAsync(IReadOnlyList<UdpPort> ports, CancellationToken stop)
    {
        _ports = ports;
        var loop = new ReceiveLoop(ports, Reader, _processor, sink, time, _lock);
        return Task.Factory.StartNew(
            () => loop.Run(stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public void Follow(CollectorRules rules)
    {
        lock (_lock)
        {
            _processor.ApplyRules(rules);
        }
    }

    /// <summary>Changes whenever an exporter's templates or sampling rates do.</summary>
    public long AnnouncementsRevision()
    {
        lock (_lock)
        {
            return _processor.Announcements.Revision;
        }
    }

    /// <summary>The exporters' templates and sampling rates, for the next start and other nodes.</summary>
    public byte[] SaveAnnouncements()
    {
        SavedTemplatesAndRates announcements;
        lock (_lock)
        {
            announcements = _processor.Announcements.Snapshot(Now);
        }

        return announcements.ToBytes();
    }

    /// <summary>
    /// Merges the templates and sampling rates saved by an earlier run or another node. The newer version wins.
    /// </summary>
    /// <returns>Whether this collector has templates or rates that the saved data lacks.</returns>
    /// <exception cref="InvalidDataException">Nothing was restored, for the reason given.</exception>
    public bool RestoreAnnouncements(byte[] saved)
    {
        var announcements = SavedTemplatesAndRates.Parse(saved);
        lock (_lock)
        {
            return _processor.Announcements.Merge(announcements, Now);
        }
    }

    public CollectorReport Report()
    {
        lock (_lock)
        {
            return _processor.Report() with { Ports = [.. _ports.Select(port => port.Status())] };
        }
    }

    /// <summary>Whether an exporter has begun to send records since <see cref="MergeExporters"/>.</summary>
    internal bool HasNewExporter()
    {
        lock (_lock)
        {
            return _processor.History.HasNewExporter;
        }
    }

    /// <summary>Merges the exporters stored by an earlier run or another node, and returns those to store.</summary>
    internal IReadOnlyList<SavedExporter> MergeExporters(IReadOnlyList<SavedExporter> stored)
    {
        lock (_lock)
        {
            return _processor.History.Merge(stored, Now);
        }
    }
}
