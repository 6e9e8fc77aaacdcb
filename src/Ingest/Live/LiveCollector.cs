namespace Anomaly.Ingest.Live;

/// <summary>Receives NetFlow, IPFIX and sFlow, and passes the flows to a sink. Any thread may call it.</summary>
public sealed class LiveCollector(CollectorOptions options, ILiveSink sink, TimeProvider time)
{
    private readonly Lock _gate = new();
    private readonly Intake _intake = new(options, sink);
    private IReadOnlyList<UdpPort> _ports = [];

    internal IDatagramReader Reader { get; init; } =
        LinuxReader.IsSupported ? new LinuxReader(time) : new PortableReader(time);

    private long Now => time.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>Collects on a thread of its own. Once stopped, it passes on what the ports still hold.</summary>
    public Task RunAsync(IReadOnlyList<UdpPort> ports, CancellationToken stop)
    {
        _ports = ports;
        var loop = new ReceiveLoop(ports, Reader, _intake, sink, time, _gate);
        return Task.Factory.StartNew(
            () => loop.Run(stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public void Follow(CollectorRules rules)
    {
        lock (_gate)
        {
            _intake.Follow(rules);
        }
    }

    /// <summary>Changes whenever an exporter's templates or sampling rates do.</summary>
    public long AnnouncementsRevision()
    {
        lock (_gate)
        {
            return _intake.Announced.Revision;
        }
    }

    /// <summary>The exporters' templates and sampling rates, for the next start and other nodes.</summary>
    public byte[] SaveAnnouncements()
    {
        Announcements announcements;
        lock (_gate)
        {
            announcements = _intake.Announced.Gather(Now);
        }

        return announcements.ToBytes();
    }

    /// <summary>Takes in those of an earlier run or another node. The later announcement counts.</summary>
    /// <returns>Whether this collector knows something that they lack.</returns>
    /// <exception cref="InvalidDataException">Nothing was restored, for the reason given.</exception>
    public bool RestoreAnnouncements(byte[] saved)
    {
        var announcements = Announcements.Parse(saved);
        lock (_gate)
        {
            return _intake.Announced.Merge(announcements, Now);
        }
    }

    public CollectorReport Report()
    {
        lock (_gate)
        {
            return _intake.Report() with { Ports = [.. _ports.Select(port => port.Status())] };
        }
    }
}
