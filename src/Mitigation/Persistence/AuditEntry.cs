using Anomaly.Core;

namespace Anomaly.Mitigation.Persistence;

internal enum AuditAction
{
    Ban,

    /// <summary>The attack changed, and its ban got a new rule.</summary>
    Change,
    Refuse,
    Lift,

    /// <summary>The script failed at every attempt.</summary>
    Fail,
}

/// <param name="Id">Increases with time.</param>
internal sealed record AuditEntry(
    long Id, DateTimeOffset Time, AuditAction Action, Prefix Prefix, string? IncidentId, string By, string Reason)
{
    public IReadOnlyList<string> Announcements { get; init; } = [];

    public bool IsDryRun { get; init; }
}
