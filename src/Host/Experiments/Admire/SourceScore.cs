using Anomaly.Core;
using Anomaly.Detectors.Admire.Labels;
using Anomaly.Detectors.Admire.Traces;
using Anomaly.Simulation;

namespace Anomaly.Host.Experiments;

/// <summary>ADMIRE's section 3.5 counts sources. An attacker is what the heuristics say.</summary>
internal static class SourceScore
{
    /// <param name="reported">Those below the packet floor are passed over, and count as true negatives.</param>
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
