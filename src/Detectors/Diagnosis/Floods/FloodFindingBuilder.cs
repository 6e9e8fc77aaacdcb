using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Floods;

/// <summary>Builds the finding for a flood from its vectors, or from the findings for its parts.</summary>
internal sealed class FloodFindingBuilder(FloodThresholds thresholds)
{
    /// <param name="usual">The baseline of the attack's traffic classes.</param>
    public static Finding Of(TargetTraffic traffic, FlowSet attack, Volume usual, IEnumerable<VectorTraffic> vectors)
    {
        var (source, fromSource) = attack.TallyBy((in flow) => flow.Flow.Source).MaxBy(each => each.Value.Packets);
        var hasOneSource = fromSource.Packets >= FlowSet.Dominant * attack.Tally.Volume.Above(usual).Packets;
        var what = new EventDescription(hasOneSource ? IncidentKind.Dos : IncidentKind.Ddos)
        {
            Source = hasOneSource ? Prefix.Host(source) : null,
            Target = traffic.Target,
        };
        return WithVectors(Finding.Of(what, attack, traffic.Context), vectors) with
        {
            UsualRates = traffic.BaselineRates,
            Sources = attack.EstimateSources(),
        };
    }

    /// <param name="parts">At least one finding. No two may share flows.</param>
    public Finding Join(Prefix target, IReadOnlyList<Finding> parts)
    {
        var strongest = parts.MaxBy(part => (part.Strength, part.Flows.Tally.Packets))!;
        var hasOneSource = parts.All(part => part.What.Source == strongest.What.Source);
        var vectors = parts
            .SelectMany(part => part.Vectors)
            .GroupBy(vector => vector.Name)
            .Select(
                alike => alike.Aggregate((sum, next) => sum with { Totals = sum.Totals.AddConcurrent(next.Totals) }));
        var joined = strongest with
        {
            What = hasOneSource
                ? strongest.What with { Target = target }
                : strongest.What with { Target = target, Kind = IncidentKind.Ddos, Source = null },
            Totals = parts.Select(part => part.Totals).Aggregate((sum, next) => sum.AddConcurrent(next)),
            Flows = FlowSet.Concat(parts.Select(part => part.Flows)).Downsampled(Finding.MostFlows),
            Doubt = parts.All(part => part.Doubt is not null) ? strongest.Doubt : null,
            UsualRates = parts.DistinctBy(part => part.What.Target).Select(part => part.UsualRates)
                .Aggregate((sum, next) => sum + next),
            Sources = parts.Max(part => part.Sources),
        };
        return WithSeverity(WithVectors(joined, vectors));
    }

    /// <summary>
    /// A flood in doubt is never critical. An uncertain sampling rate puts any flood in doubt. So do packets that may
    /// be counted twice, unless half of the rate is still critical.
    /// </summary>
    public Finding WithSeverity(Finding flood)
    {
        var rate = flood.Totals.PeakPps ?? (flood.Flows.Tally.Packets / flood.Totals.Seconds());
        bool IsHarmful(double share) =>
            share * rate >= thresholds.CriticalRate || share * flood.Totals.PeakBps >= thresholds.CriticalBitRate;
        bool IsNotable(FlowSet part) => part.Tally.Packets > (1 - FlowSet.Dominant) * flood.Flows.Tally.Packets;

        var doubt = flood.Doubt;
        if (IsNotable(flood.Flows.Where((in flow) => flow.Flow.Has(FlowTraits.UncertainRate))))
        {
            doubt ??= "its exporter's sampling rate is implausible or missing";
        }
        else if (!IsHarmful(share: 0.5) && IsNotable(flood.Flows.Where((in flow) => flow.Flow.MayBeCountedTwice)))
        {
            doubt ??= "its packets are exported twice, and no border interfaces are set";
        }

        var severity = IsHarmful(share: 1) && doubt is null ? Severity.Critical : Severity.Warning;
        return flood with { Doubt = doubt, Severity = severity };
    }

    /// <summary>The strongest vector names the flood.</summary>
    private static Finding WithVectors(Finding flood, IEnumerable<VectorTraffic> vectors)
    {
        VectorTraffic[] sorted = [.. vectors.OrderByDescending(vector => vector.Totals.Packets ?? vector.Totals.Flows)];
        var (name, _, protocol, sourcePort, targetPort, _) = sorted[0];
        return flood with
        {
            What = flood.What with
            {
                Vector = name,
                Protocol = protocol,
                SourcePort = sourcePort,
                TargetPort = targetPort,
            },
            Vectors = sorted,
        };
    }
}
