using Anomaly.Core;

namespace Anomaly.Detectors.Senatus;

/// <summary>A small flow that belongs to a voting senator, with that senator's vote.</summary>
/// <param name="Flows">The exported records that it stands for.</param>
/// <param name="Seen">Those of them that are in our sample.</param>
internal readonly record struct SuspiciousFlow(
    Address Source, Address Destination, ushort Port, double Flows, double Seen, double Vote);

/// <summary>A signature that matched: <see cref="IncidentKind.Ddos"/>, DoS or network scan.</summary>
/// <param name="Intensity">The flows that were compared with the threshold.</param>
public sealed record Signature(IncidentKind Kind, Address? Source, Address? Target, double Intensity, double Vote);

/// <summary>
/// The decision stage of SENATUS: matches suspicious flows against the DDoS, DoS and network scan signatures.
/// </summary>
internal static class AttackSignatureMatcher
{
    private const double OneSourceShare = 0.8;

    public static IEnumerable<Signature> Match(IReadOnlyList<SuspiciousFlow> flows, IntensityThresholds thresholds)
    {
        var floods = flows.GroupBy(flow => flow.Destination).Select(toHost => MatchFlood(toHost, thresholds));
        var scans = flows.GroupBy(flow => (flow.Source, flow.Port)).Select(toPort => MatchScan(toPort, thresholds));
        return floods.Concat(scans).OfType<Signature>();
    }

    /// <summary>
    /// The paper tests for DDoS first, which every DoS passes too. Counting the sources tells them apart.
    /// </summary>
    private static Signature? MatchFlood(IGrouping<Address, SuspiciousFlow> toHost, IntensityThresholds thresholds)
    {
        var intensity = toHost.Sum(flow => flow.Flows);
        if (intensity < Math.Min(thresholds.Of(IncidentKind.Ddos), thresholds.Of(IncidentKind.Dos)))
        {
            return null;
        }

        var (source, pairIntensity) = toHost
            .AggregateBy(flow => flow.Source, 0.0, (sum, flow) => sum + flow.Flows)
            .MaxBy(pair => pair.Value);
        return pairIntensity >= OneSourceShare * intensity
            ? IfIntense(IncidentKind.Dos, source, toHost.Key, toHost.Where(flow => flow.Source == source), thresholds)
            : IfIntense(IncidentKind.Ddos, source: null, toHost.Key, toHost, thresholds);
    }

    private static Signature? MatchScan(
        IGrouping<(Address Source, ushort Port), SuspiciousFlow> toPort, IntensityThresholds thresholds)
    {
        if (toPort.Sum(flow => flow.Flows) < thresholds.Of(IncidentKind.NetworkScan))
        {
            return null;
        }

        // Each host counts once, however often it was probed, or a DoS would be a scan too.
        var hosts = toPort
            .DistinctBy(flow => flow.Destination)
            .Select(flow => flow with { Flows = flow.Flows / flow.Seen, Seen = 1 });
        return IfIntense(IncidentKind.NetworkScan, toPort.Key.Source, target: null, [.. hosts], thresholds);
    }

    private static Signature? IfIntense(
        IncidentKind kind,
        Address? source,
        Address? target,
        IEnumerable<SuspiciousFlow> flows,
        IntensityThresholds thresholds)
    {
        var intensity = flows.Sum(flow => flow.Flows);
        return thresholds.IsReached(kind, intensity, flows.Sum(flow => flow.Seen))
            ? new Signature(kind, source, target, intensity, flows.Max(flow => flow.Vote))
            : null;
    }
}
