using Anomaly.Core;
using Anomaly.Detectors.Alarms;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Floods;

/// <summary>Checks flows against the operator's rate limits.</summary>
internal static class RateLimitCheck
{
    /// <summary>
    /// A margin in standard deviations. Without it, ten checks a second would alarm on sampling noise.
    /// </summary>
    private const double MarginSigmas = 2;

    /// <summary>The factor that turns a measured rate into its lower confidence bound.</summary>
    public static double LowerBoundFactor(in Tally tally) =>
        1 - (MarginSigmas / Math.Sqrt(Math.Max(1, tally.SeenPackets)));

    public static bool IsBreached(RateLimit limit, FlowSet flows, Volume usual, RuleContext context) =>
        VoteOn(limit, flows, usual, context) is not null;

    /// <summary>
    /// Null unless the rate of the flows, minus the baseline, exceeds the limit by more than sampling noise.
    /// </summary>
    public static Vote? VoteOn(RateLimit limit, FlowSet flows, Volume usual, RuleContext context)
    {
        var counted = limit.Protocol is null ? flows : flows.Where((in flow) => limit.Counts(flow.Flow));
        if (counted.Count == 0)
        {
            return null;
        }

        var seconds = Math.Min(context.Seconds, counted.Seconds);
        var rate = limit.AmountOf(counted.Tally.Volume.Above(usual * (seconds / context.Seconds))) / seconds;
        return LowerBoundFactor(counted.Tally) * rate >= limit.Rate
            ? new Vote(HostsMethodName.Name, rate, limit.Rate) { Evidence = [new Fact("limit", limit.ToString())] }
            : null;
    }
}
