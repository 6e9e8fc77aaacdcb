using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Diagnosis.Floods;
using Anomaly.Detectors.Hosts;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Alarms;

/// <summary>Whether a moment's traffic is a flood: beyond a limit, or far beyond what is learned.</summary>
internal static class AlarmRule
{
    /// <summary>A few seconds of a burst are common, so a learned level alone is trusted only after so many.</summary>
    private const long LearnedMilliseconds = 3000;

    /// <summary>False if a moment's sums already rule an alarm out, as they do for nearly every busy target.</summary>
    /// <param name="link">Any scene that knows the link's usual level.</param>
    public static bool IsPossible(ReadOnlySpan<Arrival> incoming, Moment moment, RateLimit[] limits, Scene link)
    {
        var sessionsCount = incoming.Length >= Surge.ManyFlows || Array.Exists(limits, limit => limit.IsUnconditional);
        var rates = moment.VolumeOf(incoming, sessionsCount) * (1000.0 / moment.Length);

        // A long flow counts once in a whole bin, which may be shorter than the moment.
        rates = rates with { Flows = rates.Flows * Math.Max(1, moment.Length / (1000 * link.Bin.Seconds)) };
        if (Array.Exists(limits, limit => limit.AmountOf(rates) >= limit.Rate))
        {
            return true;
        }

        var (flows, packets, bytes) = rates * link.Bin.Seconds;
        var rise = new Rise(new Tally(flows, packets, bytes, SeenFlows: 0, SeenPackets: 0), Usual: default);
        return HasLearned(link) && FloodBar.Sudden.At(link.Sensitivity).HasImpact(link, rise);
    }

    public static Finding? Examine(Scene scene, Prefix target, RateLimit[] limits, Moment moment)
    {
        if (FloodRule.Examine(scene, target, FloodBar.AnyRate) is { } flood)
        {
            var usual = scene.RiseOf(target, [.. flood.Flows.Distinct((in flow) => flow.Shape)]).Usual;
            var vote = limits.Select(limit => Breach(scene, limit, flood.Flows, usual))
                .FirstOrDefault(each => each != null)
                ?? (moment.Length >= LearnedMilliseconds ? LearnedVote(scene, target, flood) : null);
            if (vote is not null)
            {
                return flood with { Votes = [vote] };
            }
        }

        foreach (var limit in limits.Where(limit => limit.IsUnconditional))
        {
            var flows = scene.FlowsTo(target).Where((in flow) => limit.Counts(flow.Flow));
            if (Breach(scene, limit, flows, usual: default) is { } vote)
            {
                return FloodRule.Describe(scene, target, flows, usual: default) with { Votes = [vote] };
            }
        }

        return null;
    }

    private static Vote? Breach(Scene scene, RateLimit limit, FlowSet flows, Volume usual)
    {
        var counted = flows.Where((in flow) => limit.Counts(flow.Flow)).Tally;
        var rate = limit.AmountOf(counted.Volume.Above(usual)) / scene.Bin.Seconds;

        // Looking ten times a second, we would otherwise catch every upward swing of the sampling noise.
        var surely = 1 - (2 / Math.Sqrt(Math.Max(1, counted.SeenPackets)));
        return surely * rate >= limit.Rate
            ? new Vote(HostsDetector.Name, rate, limit.Rate) { Evidence = [new Fact("limit", limit.ToString())] }
            : null;
    }

    private static bool HasLearned(Scene scene) => scene.Usual.IsKnown && scene.Bin.Link.Usual.Flows > 0;

    private static Vote? LearnedVote(Scene scene, Prefix target, Finding flood)
    {
        // What provoked replies may be exported later than they are, and only the closed bin has both.
        if (!HasLearned(scene) || Rivals.LooksLikeReplies(flood))
        {
            return null;
        }

        var threshold = FloodBar.Sudden.At(scene.Sensitivity).Significance;
        return FloodRule.HostileShapes(scene, target, FloodBar.Sudden) is { Length: > 0 } shapes
            ? new Vote(HostsDetector.Name, scene.RiseOf(target, shapes).Significance, threshold)
            : null;
    }
}
