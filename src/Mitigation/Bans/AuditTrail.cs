using System.Diagnostics.Metrics;
using Anomaly.Core;
using Anomaly.Mitigation.Persistence;
using Microsoft.Extensions.Logging;

namespace Anomaly.Mitigation.Bans;

/// <summary>Records who made each ban decision and why, in the database, the log and the metrics.</summary>
internal sealed partial class AuditTrail(
    BanPolicy policy, BanWriteBuffer writeBuffer, IMeterFactory meters, TimeProvider time, ILogger<AuditTrail> log)
{
    private readonly Lock _gate = new();

    private readonly Counter<long> _decisions = meters.Create("Anomaly").CreateCounter<long>(
        "anomaly.mitigation.decisions", description: "Entries of the audit trail, by action.");

    private long _lastId;

    public void Add(AuditAction action, Ban ban, string by, string reason) =>
        Add(action, ban.Prefix, ban.IncidentId, by, reason, policy.AnnouncementsOf(ban).Select(each => each.Name));

    public void AddFailure(Prefix prefix, string reason) =>
        Add(AuditAction.Fail, prefix, incidentId: null, "script", reason, []);

    private void Add(
        AuditAction action, Prefix prefix, string? incidentId, string by, string reason, IEnumerable<string> names)
    {
        lock (_gate)
        {
            var now = time.GetUtcNow();
            _lastId = Math.Max(_lastId + 1, now.ToUnixTimeMilliseconds() * 1000);
            writeBuffer.Append(new AuditEntry(_lastId, now, action, prefix, incidentId, by, reason)
            {
                Announcements = action is AuditAction.Refuse ? [] : [.. names],
                IsDryRun = policy.IsDryRun,
            });
        }

        var name = WireName.Of(action);
        _decisions.Add(1, new KeyValuePair<string, object?>("action", name));
        LogDecision(policy.IsDryRun ? "Mitigation (dry run)" : "Mitigation", name, prefix, by, reason);
    }

    [LoggerMessage(LogLevel.Information, "{Run}: {Action} {Prefix}, by {By}: {Reason}")]
    private partial void LogDecision(string run, string action, Prefix prefix, string by, string reason);
}
