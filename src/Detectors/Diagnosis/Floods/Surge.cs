using Anomaly.Detectors.Diagnosis.Scans;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Floods;

/// <summary>Risen traffic of one shape to one target, and what can be asked about it.</summary>
internal sealed class Surge(Scene scene, TrafficKey key, FlowSet flows, FloodBar bar)
{
    /// <summary>Flow sizes have a heavy tail: the few largest say nothing about the rest.</summary>
    public const int FewFlows = 4;

    public const double NearlyAll = 0.9;

    /// <summary>Fewer flows than this could be calls, streams or tunnels.</summary>
    public const int ManyFlows = 20;

    public Scene Scene => scene;

    public Shape Shape => key.Shape;

    public FlowSet Flows => flows;

    /// <summary>The flows without the few largest.</summary>
    public FlowSet Bulk => field ??= flows.WithoutLargest(FewFlows);

    public bool HasHarmfulRate => flows.Tally.Packets / scene.Bin.Seconds >= FloodBar.HarmfulPacketRate;

    /// <summary>Whether the rise is still there without the largest flows.</summary>
    public bool IsBroad => bar.IsRisen(new Rise(Bulk.Tally, scene.Usual[key]));

    public bool HasManyFlows => Bulk.Tally.SeenFlows >= ManyFlows && IsBroad;

    /// <summary>Null unless the traffic has risen above the bar, and is large enough to matter.</summary>
    public static Surge? Of(Scene scene, TrafficKey key, FloodBar bar)
    {
        // A few large sessions are a download, and there are thousands of those in every bin.
        if (!scene.Bin.Targets.TryGetValue(key, out var tally)
            || (key.Shape is Shape.Session or Shape.Ack && tally.SeenFlows < ManyFlows))
        {
            return null;
        }

        var rise = new Rise(tally, scene.Usual[key]);
        var hasImpact = bar.HasImpact(scene, rise);
        if (!bar.IsRisen(rise)
            || !(hasImpact || (bar.FitsSmallLink && SmallLink.IsDoubledBy(scene, rise, bar.ImpactScale))))
        {
            return null;
        }

        var flows = scene.FlowsTo(key.Target).WithShape(key.Shape);
        var matters = hasImpact || SmallLink.IsBurst(flows, key.Shape, bar.ImpactScale);
        return matters && (key.Target.IsHost || Carpet.IsSpread(flows)) ? new Surge(scene, key, flows, bar) : null;
    }

    public bool IsHostile() => !IsScan() && (TcpFloods.Includes(this) || DatagramFloods.Includes(this));

    /// <summary>How far the target's traffic of some shapes lies above the usual.</summary>
    public Volume ExcessOf(params ReadOnlySpan<Shape> shapes) => scene.RiseOf(key.Target, shapes).Excess;

    /// <summary>When real clients come, every part of their connections grows, not one shape alone.</summary>
    public bool Outgrows(double times, params ReadOnlySpan<Shape> others)
    {
        var (own, theirs) = (ExcessOf(Shape), ExcessOf(others));
        return own.Flows >= times * theirs.Flows || (Shape == Shape.Syn && own.Packets >= times * theirs.Packets);
    }

    /// <summary>What the target sent, of some shapes.</summary>
    public FlowSet Sent(params Shape[] shapes) =>
        scene.FlowsFrom(key.Target).Where((in flow) => shapes.Contains(flow.Shape));

    /// <summary>Whether the flows answer what the target sent: its probes, or flows of the given shapes.</summary>
    public bool WasProvokedBy(params Shape[] shapes)
    {
        var causes = scene.FlowsFrom(key.Target)
            .Where((in flow) => flow.ProbeSign != ProbeSign.None || shapes.Contains(flow.Shape));
        return Conversation.Exists(flows, causes);
    }

    /// <summary>One source that moves on to another port or host with almost every flow is scanning.</summary>
    private bool IsScan()
    {
        if (flows.ShareWhere((in flow) => flow.ProbeSign != ProbeSign.None) < FlowSet.Dominant
            || (key.Target.IsHost && HasHarmfulRate))
        {
            return false;
        }

        // A whole network's usual flows can outnumber the probes, so one source is measured against the rise.
        var (source, fromSource) = flows.TallyBy((in flow) => flow.Flow.Source).MaxBy(each => each.Value.Flows);
        if (fromSource.Flows < FlowSet.Dominant * ExcessOf(Shape).Flows)
        {
            return ProbedIn(flows) >= ManyFlows && Decoys.AreAtWork(flows);
        }

        var probed = ProbedIn(flows.Where((in flow) => flow.Flow.Source == source));
        var seen = fromSource.SeenFlows;
        return probed > FewFlows && probed >= Math.Clamp(ManyFlows, seen / 10, seen / 2);
    }

    private static int ProbedIn(FlowSet probes) =>
        probes.Distinct((in flow) => (flow.Flow.Destination, flow.ProbedPort)).Count;
}
