using Anomaly.Core;

namespace Anomaly.Storage.Incidents;

/// <param name="By">The token's name and the address that it came from.</param>
internal sealed record GivenVerdict(Verdict Verdict, DateTimeOffset Time, string By);

/// <param name="FirstStart">The start as first recorded. Lists are sorted by it.</param>
/// <param name="Changed">When it was last recorded, by the service's clock.</param>
internal sealed record StoredIncident(Incident Incident, long FirstStart, long Changed, GivenVerdict? Verdict = null)
{
    public string Id => Incident.Id;

    public bool IsActive => Incident.State == IncidentState.Active;
}
