using Anomaly.Core;
using Anomaly.Ingest.Live;

namespace Anomaly.Host.Collecting;

/// <summary>Reads from successive reports of the collector what is wrong now.</summary>
internal sealed class InputTroubles(DateTimeOffset started)
{
    /// <summary>Without a list of exporters, anyone can make up thousands.</summary>
    private const int MaxOfKind = 10;

    private readonly RisingCounters _counters = new();

    public IReadOnlyList<Trouble> In(CollectorReport report, DateTimeOffset now)
    {
        _counters.BeginRound(now);
        IEnumerable<Trouble> troubles =
        [
            .. OfCollector(report, now),
            .. report.Complaints.Where(complaint => now - complaint.Time < RisingCounters.Recent).Select(Of),
            .. report.Exporters.SelectMany(exporter => ExporterTroubles.Of(exporter, _counters, now)),
        ];
        return [.. troubles.GroupBy(trouble => trouble.Kind).SelectMany(Shorten)];
    }

    private static IEnumerable<Trouble> Shorten(IGrouping<string, Trouble> kind)
    {
        var more = kind.Count() - MaxOfKind;
        var rest = new Trouble(kind.Key, "more", $"{more:N0} more have the same trouble ({kind.Key}).");
        return more > 0 ? [.. kind.Take(MaxOfKind), rest] : kind;
    }

    private static Trouble Of(Complaint complaint)
    {
        var (kind, description, sender, _) = complaint;
        var origin = sender is Address address ? $" from {address}" : "";
        var sentence = kind switch
        {
            "unlisted-sender" => $"Datagrams{origin} are refused; if that is your router, add it to --exporters.",
            "late-sampling-rate" => $"A sampling rate came late, in {description}.",
            "unknown-template" => $"Flows were given up: {description}; make it send its templates every minute.",
            "too-many-exporters" => $"Input{origin} is skipped: {description}; name your routers in --exporters.",
            _ => $"Input{origin} is skipped as {kind}: {description}; check what the sender exports.",
        };
        return new Trouble(kind, "", sentence);
    }

    private IEnumerable<Trouble> OfCollector(CollectorReport report, DateTimeOffset now)
    {
        foreach (var port in report.Ports)
        {
            if (_counters.HasRisen("kernel-drops", port.Address, port.KernelDrops ?? 0))
            {
                var remedy = port.ReceiveBufferBytes < UdpPort.WantedBufferBytes
                    ? $"run sysctl -w net.core.rmem_max={UdpPort.WantedBufferBytes} and restart"
                    : "net.core.rmem_max is no limit here, so give the service more CPU or sample fewer packets";
                yield return new("kernel-drops", port.Address,
                    $"The kernel has dropped {port.KernelDrops:N0} datagrams at {port.Address}, whose receive buffer "
                    + $"of {port.ReceiveBufferBytes / 1024:N0} KiB was full; {remedy}.");
            }
        }

        var refused = report.Dropped[DropReason.QueueFull];
        if (_counters.HasRisen("queue-full", "", refused))
        {
            yield return new("queue-full", "",
                $"Detection is not keeping up, and {refused:N0} records were dropped; give the service more CPU, or "
                + "sample fewer packets.");
        }

        var uncollected = report.Dropped[DropReason.Uncollected];
        if (_counters.HasRisen("uncollected", "", uncollected))
        {
            yield return new("uncollected", "",
                $"{uncollected:N0} records were not judged in time, and were dropped; give the nodes that detect "
                + "more CPU, and check that all nodes' clocks agree.");
        }

        if (report.HasTooManyPartitions)
        {
            yield return new("too-many-partitions", "",
                $"There are too many partitions, and the rest share '{Partitioner.Other}'; raise --max-partitions.");
        }

        if (report is { Datagrams: 0, Ports.Count: > 0 } && now - started > ExporterTroubles.MaxSilence)
        {
            yield return new("no-input", "",
                $"Nothing has arrived at {string.Join(", ", report.Ports.Select(port => port.Address))}; check the "
                + "routers' export settings and the firewall.");
        }
    }
}
