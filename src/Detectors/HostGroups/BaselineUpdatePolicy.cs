using System.Runtime.InteropServices;
using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.HostGroups;

/// <summary>
/// Sets the learning rate of each baseline for a bin: zero for a certain flood, slow for a possible attack, and the
/// full rate for a harmless change.
/// </summary>
internal static class BaselineUpdatePolicy
{
    /// <summary>For traffic that may be an attack. If it lasts for half a day, it becomes the baseline.</summary>
    public const double SlowRateFactor = 1.0 / 12;

    /// <summary>
    /// A class that grows this much faster than the rest may be a slowly rising attack. A far larger jump is not one.
    /// </summary>
    private static readonly RiseThreshold RampThreshold = new(Factor: 1.4, Sigmas: 2);

    private const double MostRampFactor = 2.5;

    /// <param name="linkGrowth">The link's recent flows, as a multiple of its baseline.</param>
    public static void SetRateFactors(
        List<BaselineUpdate> updates, List<Finding> findings, GroupTraffic traffic, double linkGrowth)
    {
        var attacks = findings.SelectMany(AttackedBy).ToLookup(attack => attack.Class);
        foreach (ref var update in CollectionsMarshal.AsSpan(updates))
        {
            if (update.Key.View == GroupView.FromHosts)
            {
                continue;
            }

            foreach (var (key, _, rateFactor) in attacks[update.Key.Class])
            {
                update.RateFactor =
                    key.Overlaps(update.Key.Target) ? Math.Min(update.RateFactor, rateFactor) : update.RateFactor;
            }

            if (update.RateFactor == 1 && traffic.Context.HasHistory && MayBeAttack(update, traffic, linkGrowth))
            {
                update.RateFactor = SlowRateFactor;
            }
        }

        KeepRepliesInStep(updates);
    }

    /// <summary>Makes this bin's traffic at some targets their baseline.</summary>
    public static void AcceptAsBaseline(List<BaselineUpdate> updates, Prefix[] targets)
    {
        foreach (ref var update in targets.Length > 0 ? CollectionsMarshal.AsSpan(updates) : [])
        {
            if (update.RateFactor < 1 && Array.Exists(targets, update.Key.Target.Overlaps))
            {
                update.Rise = update.Rise with { Baseline = update.Rise.Now.Volume };
            }
        }
    }

    /// <summary>
    /// Learns a host's sent datagrams no faster than those it receives. Otherwise its replies would become usual first,
    /// and the received rise would then look unanswered.
    /// </summary>
    private static void KeepRepliesInStep(List<BaselineUpdate> updates)
    {
        var slowed = updates
            .Where(update => update is { RateFactor: < 1, Key: { View: GroupView.ToHosts, Class: TrafficClass.Udp } })
            .Select(update => update.Key with { View = GroupView.FromHosts })
            .ToHashSet();
        foreach (ref var update in slowed.Count > 0 ? CollectionsMarshal.AsSpan(updates) : [])
        {
            update.RateFactor = slowed.Contains(update.Key) ? SlowRateFactor : update.RateFactor;
        }
    }

    private static IEnumerable<(Prefix Key, TrafficClass Class, double RateFactor)> AttackedBy(Finding finding)
    {
        var key = finding.What switch
        {
            { Kind: IncidentKind.NetworkScan, Source: null, TargetPort: { } port } => Prefix.Host(new Address(0, port)),
            { Kind: IncidentKind.Ddos or IncidentKind.Dos or IncidentKind.PortScan, Source: null } =>
                finding.What.Target,
            { Kind: IncidentKind.Dos } => finding.What.Target,
            _ => null,
        };
        var rateFactor =
            finding is { Strength: > Strength.Trace, Doubt: null } && finding.What.Kind.IsFlood() ? 0 : SlowRateFactor;
        return key is null
            ? []
            : finding.Flows.Distinct((in flow) => flow.Class)
                .Select(trafficClass => (key.Value, trafficClass, rateFactor));
    }

    /// <summary>
    /// Whether one class grows faster than the link, its target's sessions and its target's replies. A region does not
    /// know which of its hosts are attacked, so there any large rise counts too.
    /// </summary>
    private static bool MayBeAttack(in BaselineUpdate update, GroupTraffic traffic, double linkGrowth)
    {
        var (key, rise) = (update.Key, update.Rise);
        if (key.Class == TrafficClass.Session || key.View == GroupView.ToPorts
            || (rise.Baseline.Flows < 1 && key.View != GroupView.ToRegions)
            || !RampThreshold.IsReachedBy(rise))
        {
            return false;
        }

        var isRegion = key.View == GroupView.ToRegions;
        static double GrowthOf(RiseOverBaseline other) => other.Now.Flows / Math.Max(1, other.Baseline.Flows);
        var target = isRegion ? traffic.OfRegion(key.Target) : traffic.Of(key.Target);
        var replies = key.Target.IsHost
            ? GrowthOf(target.RiseOfSent(TrafficClass.Udp, TrafficClass.Reflected, TrafficClass.OtherProtocol))
            : 1;
        var growth =
            Math.Max(Math.Max(1, linkGrowth), Math.Max(GrowthOf(target.RiseOf(TrafficClass.Session)), replies));
        var rampFactor = rise.Factor / growth;
        return rampFactor >= RampThreshold.Factor && (isRegion || rampFactor <= MostRampFactor);
    }
}
