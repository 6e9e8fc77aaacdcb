using Anomaly.Core;
using Anomaly.Detectors.Admire.Labels;
using Anomaly.Detectors.Admire.Traces;
using Anomaly.Simulation;

namespace Anomaly.Evaluation.Experiments.Admire;

/// <summary>Scores reported sources as in ADMIRE's section 3.5. The heuristics decide who is an attacker.</summary>
internal static class AttackerDetectionScore
{
    /// <param name="reported">Sources below the packet floor are ignored, and count as true negatives.</param>
    public static Confusion Of(Trace trace, IEnumerable<Address> reported)
    {
        HostLabel[] labels = [.. reported.Distinct().Select(trace.Labels.GetValueOrDefault).OfType<HostLabel>()];
        var found = labels.Count(IsAttack);
        var mistaken = labels.Length - found;
        var attackers = trace.Labels.Values.Count(IsAttack);
        return new Confusion(found, mistaken, attackers - found, trace.Sources - attackers - mistaken);
    }

    private static bool IsAttack(HostLabel label) => label.Category == HostCategory.Attack;
}
