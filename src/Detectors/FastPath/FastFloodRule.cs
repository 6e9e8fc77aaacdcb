using Anomaly.Core;
using Anomaly.Detectors.Alarms;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Diagnosis.Floods;
using Anomaly.Detectors.Diagnosis.Rules;
using Anomaly.Detectors.HostGroups;
using Anomaly.Detectors.Inputs;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.FastPath;

/// <summary>
/// Applies the flood rule to a few seconds of a target's traffic. The fast path reports a flood only if it exceeds a
/// limit, or if it is certain and far above its baseline. The rest waits for the closed bin.
/// </summary>
internal sealed class FastFloodRule(
    DiagnosisRules rules, LargeBaselines largeBaselines, InputProfile input, BinWidth width)
{
    /// <summary>
    /// In ms. Short bursts are common, so an alarm based only on the baseline needs a window this long.
    /// </summary>
    private const long ShortestLearnedWindow = 3000;

    private readonly FloodThresholds _thresholds = rules.Floods.Thresholds;

    public List<Finding> Examine(TargetSampleBuffer buffer, ReadOnlySpan<IncomingRecord> incoming, RateWindow window)
    {
        var target = buffer.Target;
        var context =
            new RuleContext(window.From, window.To, input) { HasHistory = largeBaselines.HasHistory, IsWindow = true };
        var baselines = new BaselineLookup(largeBaselines.BaselineOf, (double)window.Length / width.Milliseconds);
        var classes = SuspectClasses(target, window.TalliesOf(incoming), baselines.Of(target), context);
        if (classes.Count == 0)
        {
            return [];
        }

        var (received, sent) = buffer.FlowsIn(window, width, input);
        var traffic = new SampledTraffic(target, context, baselines.Of(target), received, sent);
        var findings = target.IsHost
            ? [rules.Floods.Examine(traffic, TrafficClasses.All).Finding]
            : ExaminePrefix(traffic, classes, baselines);
        return [.. findings.OfType<Finding>().Where(finding => IsAlarm(finding, context))];
    }

    private List<Finding?> ExaminePrefix(TargetTraffic traffic, List<TrafficClass> classes, BaselineLookup baselines)
    {
        if (rules.Floods.LimitTable.Networks.Contains(traffic.Target)
            && rules.Carpets.ExamineNetwork(traffic) is { } whole)
        {
            return [whole];
        }

        var spread = classes
            .Select(trafficClass => trafficClass == TrafficClass.Fragment ? TrafficClass.Reflected : trafficClass)
            .Distinct();
        var carpets =
            spread.SelectMany(trafficClass => rules.Carpets.Examine(traffic, trafficClass, baselines.Of, _ => true));
        return [.. carpets.Select(carpet => carpet.Result.Finding)];
    }

    /// <summary>Empty if the totals already rule out an alarm, as they do for nearly every tracked target.</summary>
    private List<TrafficClass> SuspectClasses(Prefix target, Tally[] tallies, TargetBaseline usual, RuleContext context)
    {
        var (classes, all, excess, isSudden) = (new List<TrafficClass>(), default(Volume), default(Volume), false);
        foreach (var trafficClass in TrafficClasses.All)
        {
            var rise = new RiseOverBaseline(tallies[(int)trafficClass], usual(trafficClass, isSent: false));
            all += rise.Now.Volume;

            // A carpet may be a small part of its region's traffic, and yet be large for its own addresses.
            var hasRisen = target.IsHost || trafficClass.IsSession()
                ? _thresholds.Rise.Faint.IsReachedBy(rise)
                : rise.Significance >= _thresholds.Rise.Trace.Sigmas;
            var isDownload = trafficClass.IsSession() && rise.Now.SeenFlows < _thresholds.ManySenders;
            if (hasRisen)
            {
                classes.Add(trafficClass);
                excess += isDownload ? rise.Excess with { Packets = 0 } : rise.Excess;
                isSudden |= !isDownload && rise.Excess.Packets >= _thresholds.SeriousRate * context.Seconds
                    && (!target.IsHost || _thresholds.Rise.Clear.IsReachedBy(rise));
            }
        }

        var limits = rules.Floods.LimitTable.ForFloodAt(target);
        bool IsOver(RateLimit limit) =>
            limit.AmountOf(limit.IsUnconditional ? all : excess) >= limit.Rate * context.Seconds;
        return Array.Exists(limits, IsOver) ? (classes.Count > 0 ? classes : [TrafficClass.Session])
            : isSudden && TrustsBaselines(context) ? classes
            : [];
    }

    private static bool TrustsBaselines(RuleContext context) =>
        context.HasHistory && context.To - context.From >= ShortestLearnedWindow;

    /// <summary>
    /// Below the limits, traffic that looks like replies waits for the closed bin: the requests may be exported later.
    /// </summary>
    private bool IsAlarm(Finding finding, RuleContext context) => finding.IsOverLimit
        || (TrustsBaselines(context) && finding is { Strength: Strength.Sudden, Doubt: null }
            && finding.Flows.Tally.Packets >= _thresholds.SeriousRate * context.Seconds
            && finding.Sources * finding.Flows.Count >= _thresholds.ManySenders
            && !FindingDeduplicator.LooksLikeReplies(finding));
}
