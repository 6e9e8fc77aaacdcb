using Anomaly.Core;
using Anomaly.Mitigation.Rules;

namespace Anomaly.Mitigation.Bans;

/// <summary>Builds proposed bans from incidents and manual requests, before the policy checks them.</summary>
internal static class BanProposals
{
    /// <returns>Null if the flood has no address to ban.</returns>
    public static Ban? For(Incident flood, BanPolicy policy, DateTimeOffset now)
    {
        var isAtOurs = flood.Target is { } target && policy.Owns(target);
        var isOutgoing = !isAtOurs && flood.Source is { } source && policy.Owns(source);
        if ((isOutgoing ? flood.Source : flood.Target) is not { } prefix)
        {
            return null;
        }

        var ban = new Ban
        {
            Prefix = prefix,
            Direction = isOutgoing ? Direction.Outgoing : Direction.Incoming,
            IncidentId = flood.Id,
            Matches = TrafficMatch.Of(flood),
            Since = now,

            // An exporter whose clock is ahead must not prolong the ban.
            Until = (flood.End < now ? flood.End : now) + policy.BanTime,
            By = Ban.ByDetection,
            Reason = flood.Summary,
            Pps = flood.PeakPps ?? 0,
        };
        return ban with { Report = NotifyScriptStdin.Of(ban, flood) };
    }

    public static Ban Manual(Prefix prefix, TimeSpan? duration, string by, string reason, DateTimeOffset now)
    {
        var ban = new Ban
        {
            Prefix = prefix,
            Direction = Direction.Incoming,
            Matches = [new TrafficMatch { Target = prefix }],
            Since = now,
            Until = now + duration,
            By = by,
            Reason = reason,
        };
        return ban with { Report = NotifyScriptStdin.Of(ban, flood: null) };
    }
}
