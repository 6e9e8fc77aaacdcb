using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;

namespace Anomaly.Detectors.Incidents;

/// <summary>Decides which incident is dropped when too many are open. Members are compared in order.</summary>
/// <param name="IsCurrent">False once it is quiet. It was already reported, so dropping it loses little.</param>
internal readonly record struct IncidentPriority(Severity Severity, bool IsNoScan, bool IsCurrent, double Packets)
    : IComparable<IncidentPriority>
{
    private (Severity, bool, bool, double) Ranks => (Severity, IsNoScan, IsCurrent, Packets);

    public static IncidentPriority Of(Finding finding) =>
        new(finding.Severity, !finding.What.Kind.IsScan(), IsCurrent: true, finding.Flows.Tally.Packets);

    public int CompareTo(IncidentPriority other) => Ranks.CompareTo(other.Ranks);
}
