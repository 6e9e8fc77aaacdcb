using Anomaly.Core;
using Anomaly.Detectors.Baselines.Kl;

namespace Anomaly.Evaluation.Experiments.Senatus;

/// <summary>The method that the paper compares with: KL distance finds the bins, and Apriori the flows.</summary>
internal static class KlAprioriRootCauses
{
    /// <summary>The paper gives no minimum support. We use the share of a bin's flows in our weakest attack.</summary>
    private const double SupportShare = 0.01;

    /// <summary>For each bin, its largest item set that matches the pattern of an attack.</summary>
    public static RootCause?[] Of(IReadOnlyList<IReadOnlyList<Flow>> bins)
    {
        var causes = new RootCause?[bins.Count];
        foreach (var alarm in KlDetector.Detect(bins, new KlOptions()))
        {
            var support = (int)Math.Ceiling(SupportShare * bins[alarm.Bin].Count);
            var sets = Apriori.MaximalSets(alarm.Flows, support);
            causes[alarm.Bin] = sets.Select(CauseOf).FirstOrDefault(cause => cause is not null);
        }

        return causes;
    }

    private static RootCause? CauseOf(ItemSet set) =>
        (set.Of(FlowField.Source)?.Address, set.Of(FlowField.Destination)?.Address) switch
        {
            ({ } source, { } target) => new RootCause(IncidentKind.Dos, source, target),
            (null, { } target) => new RootCause(IncidentKind.Ddos, Source: null, target),
            ({ } source, null) when set.Of(FlowField.DestinationPort) is not null =>
                new RootCause(IncidentKind.NetworkScan, source, Target: null),
            _ => null,
        };
}
