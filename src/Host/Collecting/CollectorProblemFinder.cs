using Anomaly.Core;
using Anomaly.Host.Service;
using Anomaly.Ingest.Live;

namespace Anomaly.Host.Collecting;

/// <summary>Finds the current input problems by comparing successive collector reports.</summary>
internal sealed class CollectorProblemFinder(DateTimeOffset started)
{
    /// <summary>Without --exporters, anyone can spoof thousands of exporters, each with a problem.</summary>
    private const int MaxOfKind = 10;

    private readonly CounterIncreaseTracker _counters = new();

    public IReadOnlyList<CollectorProblem> In(CollectorReport report, DateTimeOffset now)
    {
        _counters.BeginRound(now);

        // The agent addresses that one sender has made up must not push a real router out of the first ten.
        var exporters = report.Exporters
            .GroupBy(exporter => exporter.Sender)
            .OrderBy(sender => sender.Count())
            .SelectMany(sender => sender);
        IEnumerable<CollectorProblem> problems =
        [
            .. OfCollector(report, now),
            .. report.Complaints.Where(reported => now - reported.Time < CounterIncreaseTracker.Recent).Select(Of),
            .. exporters.SelectMany(exporter => ExporterProblemFinder.Of(exporter, _counters, now)),
        ];
        return [.. problems.GroupBy(problem => problem.Kind).SelectMany(Shorten)];
    }

    private static IEnumerable<CollectorProblem> Shorten(IGrouping<string, CollectorProblem> kind)
    {
        var more = kind.Count() - MaxOfKind;
        var rest = new CollectorProblem(kind.Key, "more", $"{more:N0} more have the same problem ({kind.Key}).");
        return more > 0 ? [.. kind.Take(MaxOfKind), rest] : kind;
    }

    private static CollectorProblem Of(Complaint reported)
    {
        var (kind, description, sender, _) = reported;
        var origin = sender is Address address ? $" from {address}" : "";
        var sentence = kind switch
        {
            "unlisted-sender" => $"Datagrams{origin} are refused; if that is your router, add it to --exporters.",
            "late-sampling-rate" => $"A sampling rate came late, in {description}.",
            "unknown-template" => $"Flows were dropped: {description}; make it send its templates every minute.",
            "too-many-exporters" or "too-many-templates" or "too-many-samplers" =>
                $"A quota is exceeded ({kind}): {description}; correct that sender's export, or name only your "
                + "routers in --exporters. If it is a relay, make it keep the routers' addresses.",
            _ => $"Input{origin} is skipped as {kind}: {description}; check what the sender exports.",
        };
        return new CollectorProblem(kind, "", sentence);
    }

    private IEnumerable<CollectorProblem> OfCollector(CollectorReport report, DateTimeOffset now)
    {
        foreach (var port in report.Ports)
        {
            if (_counters.HasRisen("kernel-drops", port.Address, port.KernelDrops ?? 0))
            {
                var remedy = port.ReceiveBufferBytes < UdpPort.WantedBufferBytes
                    ? $"run sysctl -w net.core.rmem_max={UdpPort.WantedBufferBytes} and restart"
                    : "net.core.rmem_max is not the limit, so give the service more CPU or sample fewer packets";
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
                $"{uncollected:N0} records were not evaluated in time, and were dropped; give the detect nodes "
                + "more CPU, and check that all nodes' clocks agree.");
        }

        if (report.HasTooManyPartitions)
        {
            yield return new("too-many-partitions", "",
                $"There are too many partitions, and the rest share '{Partitioner.Other}'; raise --max-partitions. "
                + $"The memory is enough for {MemoryBudget.MostPartitions:N0} partitions.");
        }

        if (report is { Records: 0, Ports.Count: > 0 } && now - started > ExporterProblemFinder.MaxSilence)
        {
            var ports = string.Join(", ", report.Ports.Select(port => port.Address));
            var sentence = report.Datagrams == 0
                ? $"Nothing has arrived at {ports}; check the routers' export settings and the firewall."
                : $"Nothing has arrived at {ports} except datagrams without usable flow records; check 'skipped' in "
                    + "the status, the routers' export settings and the firewall.";
            yield return new("no-input", "", sentence);
        }
    }
}
