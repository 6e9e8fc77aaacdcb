using Anomaly.Core;
using Anomaly.Detectors.Statistics;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Rules;

/// <summary>The sessions of one block in one bin. Scans still arrive at a dead network, and so do not count.</summary>
/// <param name="Hosts">The hosts that received data, plus the hosts that received ACKs.</param>
internal readonly record struct BlockActivity(double Hosts, Volume Volume)
{
    public static BlockActivity operator +(BlockActivity left, BlockActivity right) =>
        new(left.Hosts + right.Hosts, left.Volume + right.Volume);

    public static BlockActivity operator *(BlockActivity activity, double factor) =>
        new(activity.Hosts * factor, activity.Volume * factor);
}

/// <summary>Every threshold of <see cref="PrefixOutageRule"/>.</summary>
internal sealed record PrefixOutageThresholds(Sensitivity Sensitivity)
{
    /// <summary>A block has a clear outage if at most this share of its baseline hosts and flows is left.</summary>
    public double OutageShare { get; } = 1 / Sensitivity.Factor(5);

    /// <summary>The same for weak evidence. The daily cycle can cause such a drop too, so it must be abrupt.</summary>
    public double TraceShare { get; } = 1 / Sensitivity.Factor(1.6);

    /// <summary>Standard deviations of the count of hosts.</summary>
    public double Sigmas { get; } = Sensitivity.Sigmas(5);

    /// <summary>The last bins of a file lack the flows that were still to be exported, and must not count.</summary>
    public int BinsToConfirm { get; } = 3;
}

/// <summary>
/// Detects the outage of a prefix: a lasting drop in both its active hosts and its flows. One host that stops is only a
/// download or a game that has ended.
/// </summary>
internal sealed class PrefixOutageRule(PrefixOutageThresholds thresholds)
{
    private const string Subject = "outage";

    /// <param name="usual">
    /// The baseline, already scaled down if the whole link has lost traffic. That is a separate event.
    /// </param>
    /// <param name="recentHosts">The active hosts in the last bins before the drop.</param>
    public RuleResult Examine(
        Prefix block, BlockActivity now, BlockActivity usual, double recentHosts, RuleContext context)
    {
        var share = Math.Max(now.Hosts / usual.Hosts, now.Volume.Flows / usual.Volume.Flows);
        if (!(share <= thresholds.TraceShare))
        {
            return Rejected(
                "it is near its usual level", "share of its usual hosts or flows", share, thresholds.TraceShare);
        }

        // An office empties over many minutes, and a line fails at once.
        var step = Math.Max(now.Hosts / recentHosts, 2 * (1 - (recentHosts / usual.Hosts)));
        if (!(step <= thresholds.TraceShare))
        {
            return Rejected(
                "it has fallen gradually", "share left, or twice that lost before", step, thresholds.TraceShare);
        }

        var sigmas = -PoissonNoise.Excess(now.Hosts, usual.Hosts);
        if (sigmas < thresholds.Sigmas)
        {
            return Rejected("it has too few hosts to decide", "standard deviations", sigmas, thresholds.Sigmas);
        }

        var (flows, packets, bytes) = now.Volume;
        var hasCounts = usual.Volume.Bytes > 0;
        var totals =
            EventTrafficTotals.Of(
                context.From, context.To, flows, hasCounts ? packets : null, hasCounts ? bytes : null);
        var isOutage = share <= thresholds.OutageShare;
        return RuleResult.Found(
            new Finding(new EventDescription(IncidentKind.Outage) { Target = block }, totals, FlowSet.Empty)
            {
                Strength = isOutage ? Strength.Clear : Strength.Trace,
                Measured = new Vote(HostsMethodName.Name, sigmas, thresholds.Sigmas),
                Severity = isOutage ? Severity.Critical : Severity.Warning,
                UsualRates = usual.Volume * (1 / context.Seconds),
                BinsToConfirm = thresholds.BinsToConfirm,
            });
    }

    /// <summary>Merges the findings for neighbouring blocks into one.</summary>
    public static Finding Join(Prefix target, IReadOnlyList<Finding> parts)
    {
        var strongest = parts.MaxBy(part => (part.Strength, part.Measured?.Score))!;
        return strongest with
        {
            What = strongest.What with { Target = target },
            Totals = parts.Select(part => part.Totals).Aggregate((sum, next) => sum.AddConcurrent(next)),
            UsualRates = parts.Select(part => part.UsualRates).Aggregate((sum, next) => sum + next),
        };
    }

    private static RuleResult Rejected(string reason, string measure, double value, double threshold) =>
        RuleResult.Rejected(Subject, new RuleRejection(reason, measure, value, threshold));
}
