using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Filters a link's records and known events to what its <see cref="LinkView"/> exports.</summary>
internal sealed class LinkViewFilter(LinkOptions link)
{
    private const double ExportedShare = 0.5;

    private readonly ulong _seed = new Prng(link.Seed).Fork("view").Bits();

    public IEnumerable<Flow> Apply(IEnumerable<Flow> flows) => link.View == LinkView.Both
        ? flows
        : flows.Where(flow => !SimulatedAddresses.IsOwn(flow.Source) || ExportsOutgoingTo(flow.Destination));

    /// <summary>
    /// An event whose own packets are not exported need not be detected, though its replies may be visible.
    /// </summary>
    public TruthEvent Apply(TruthEvent truth, AnomalySpec spec) => IsExported(truth, spec)
        ? truth
        : truth with { Kind = IncidentKind.Other, Note = $"{truth.Note}, not exported" };

    private bool IsExported(TruthEvent truth, AnomalySpec spec)
    {
        var beginsInside = truth.Source is { } source
            ? SimulatedAddresses.IsOwn(source.First)
            : spec is FloodSpec { Direction: not Direction.Incoming };
        if (link.View == LinkView.Both || !beginsInside)
        {
            return true;
        }

        if (truth.Target is { } target && SimulatedAddresses.IsWithinOneAs(target))
        {
            return ExportsOutgoingTo(target.First);
        }

        // Of many remote networks, some are always among the exported ones.
        return link.View == LinkView.Asymmetric && spec is not NetworkScanSpec { Direction: Direction.Internal };
    }

    private bool ExportsOutgoingTo(Address destination) =>
        link.View == LinkView.Asymmetric
        && !SimulatedAddresses.IsOwn(destination)
        && Prng.UnitOf(StableHash.Combine(_seed, SimulatedAddresses.AsOf(destination))) < ExportedShare;
}
