using Anomaly.Core;

namespace Anomaly.Host.Service;

/// <summary>Where detection puts what it finds. No call waits, whatever becomes of the database.</summary>
internal interface IFindingsSink
{
    /// <summary>An incident has opened, changed or ended.</summary>
    void Record(Incident incident);

    void Record(BinReport bin);
}

/// <summary>
/// Hears of each incident once it is stored, or the attempt has failed. At a start it hears again of those that are
/// active or changed lately, so it must do nothing twice. It must not wait.
/// </summary>
internal interface IIncidentListener
{
    void OnIncident(Incident incident);
}

/// <summary>Adds its own keys to /api/v1/status.</summary>
internal interface IStatusSource
{
    /// <summary>Why /readyz must say no; null if this part has no objection.</summary>
    string? NotReady => null;

    /// <summary>Each value is written as JSON, with names in snake case.</summary>
    IEnumerable<(string Key, object? Value)> Status();

    /// <summary>What is wrong now, and what to do about it; one sentence each.</summary>
    IEnumerable<string> Problems() => [];
}
