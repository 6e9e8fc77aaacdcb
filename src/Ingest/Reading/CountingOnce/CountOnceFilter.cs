using Anomaly.Core;

namespace Anomaly.Ingest;

internal enum CountDecision
{
    Counted,
    NotAtBorder,
    Duplicate,
}

/// <summary>Decides which records count, so that a packet which several places report is counted once.</summary>
internal sealed class CountOnceFilter(ExporterWarnings warnings)
{
    private const string Remedy = "name the interfaces to other networks in --border-interfaces";

    private readonly EgressCopyDetector _egressCopies = new();
    private readonly RepeatedFlowDetector _repeatedFlows = new();
    private readonly OverlapMonitor _overlaps = new();
    private readonly TransitTracker _transit = new();
    private Dictionary<Address, BorderInterfaceFilter> _borders = [];
    private RecentKeys? _exportersWithCopies;
    private CountDecision _previous;

    /// <summary>Null if they are not configured.</summary>
    public NetworkSet? OwnNetworks { get; set; }

    /// <summary>Without borders, and if this is false, a copy gives only a warning.</summary>
    public bool DropsCopies { get; set; }

    public bool HasBorders => _borders.Count > 0;

    public void SetBorders(ILookup<Address, uint> interfaces) =>
        _borders = interfaces.ToDictionary(exporter => exporter.Key, exporter => new BorderInterfaceFilter(exporter));

    /// <param name="now">Milliseconds since 1970.</param>
    public CountDecision Decide(in Flow flow, ObservedAt observedAt, long now)
    {
        // The halves of a bidirectional record come one after the other, and are kept or dropped together.
        if (!flow.Has(FlowTraits.Reply))
        {
            _previous = HasBorders ? DecideAtBorder(flow, observedAt, now) : DecideByRecords(flow, observedAt, now);
        }

        return _previous;
    }

    /// <summary>Whether the exporter has lately reported packets that were also reported elsewhere.</summary>
    public bool MayCountTwice(Address exporter, long now) =>
        _exportersWithCopies is not null && !HasBorders && _exportersWithCopies.Contains(exporter.Hash(0), now);

    private CountDecision DecideAtBorder(in Flow flow, ObservedAt observedAt, long now)
    {
        var isEgress = observedAt == ObservedAt.Egress;
        if (!_borders.TryGetValue(flow.Exporter, out var border) || !border.Counts(flow, isEgress, now))
        {
            return CountDecision.NotAtBorder;
        }

        var mayBeTransit = _borders.Count > 1;
        if (mayBeTransit && border.IsBorder(flow.InputInterface))
        {
            _transit.OnEntered(flow, OwnNetworks, now);
        }
        else if (mayBeTransit && _transit.HasEntered(flow, OwnNetworks, now))
        {
            return CountDecision.Duplicate;
        }

        return _repeatedFlows.OwnerOf(flow, isEgress) is null ? CountDecision.Counted : CountDecision.Duplicate;
    }

    private CountDecision DecideByRecords(in Flow flow, ObservedAt observedAt, long now)
    {
        var countedAt = _egressCopies.IsCopy(flow, observedAt, now)
            ? flow.Exporter
            : _repeatedFlows.OwnerOf(flow, isEgress: observedAt == ObservedAt.Egress);
        if ((countedAt ?? _overlaps.Observe(flow, now)) is { } other)
        {
            _exportersWithCopies ??= new RecentKeys(2 * ExporterLossTracker.MaxExporters);
            _exportersWithCopies.Add(flow.Exporter.Hash(0), now);
            _exportersWithCopies.Add(other.Hash(0), now);
            Warn(flow.Exporter, other);
        }

        return countedAt is null || !DropsCopies ? CountDecision.Counted : CountDecision.Duplicate;
    }

    private void Warn(Address exporter, Address countedAt)
    {
        var kind = exporter == countedAt ? FileProblem.IngressAndEgress : FileProblem.OverlappingExporters;
        if (warnings.IsDue(kind, exporter))
        {
            var predicate = exporter == countedAt
                ? "reports the same packets twice, at ingress and at egress or for two routers; detection leaves "
                    + $"out the copies that it can recognize. Export on ingress only, or {Remedy}"
                : $"reports the same packets as exporter {countedAt}; detection leaves out the copies that it can "
                    + $"recognize, but single sampled packets count twice, so {Remedy}";
            warnings.Warn(kind, exporter, predicate);
        }
    }
}
