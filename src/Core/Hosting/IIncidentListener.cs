namespace Anomaly.Core;

/// <summary>
/// Receives each incident after it is stored, or after the attempt has failed. At a start it receives the active and
/// recently changed incidents again, so it must be idempotent. It must not block.
/// </summary>
internal interface IIncidentListener
{
    void OnIncident(Incident incident);
}
