using Anomaly.Core;
using Anomaly.Mitigation.Bans;
using Anomaly.Mitigation.Persistence;

namespace Anomaly.Host.Mitigation;

/// <param name="Duration">Such as "2h", or "forever". Default: --ban-time.</param>
/// <param name="User">A user name that the caller supplies, unverified. It is recorded with the token's name.</param>
/// <param name="Incident">
/// The id of a flood to or from the prefix. The ban gets that flood's direction and rules.
/// </param>
internal sealed record BanRequest(
    string? Prefix, string? Duration = null, string? Reason = null, string? User = null, string? Incident = null);

internal sealed record BanView(
    string Prefix,
    Direction Direction,
    string? Incident,
    DateTime Since,
    DateTime? Until,
    string By,
    string Reason,
    bool Script,
    IReadOnlyList<string> Announcements,
    bool DryRun)
{
    public static BanView Of(Ban ban, BanPolicy policy) => new(
        ban.Prefix.ToString(),
        ban.Direction,
        ban.IncidentId,
        ban.Since.UtcDateTime,
        ban.Until?.UtcDateTime,
        ban.By,
        ban.Reason,
        policy.CallsScriptFor(ban),
        [.. policy.AnnouncementsOf(ban).Select(each => each.Name)],
        policy.IsDryRun);
}

internal sealed record BanList(IReadOnlyList<BanView> Bans)
{
    public static BanList Of(IEnumerable<Ban> bans, BanPolicy policy) =>
        new([.. bans.Select(ban => BanView.Of(ban, policy))]);
}

internal sealed record AuditView(
    DateTime Time,
    AuditAction Action,
    string Prefix,
    string? Incident,
    string By,
    string Reason,
    IReadOnlyList<string> Announcements,
    bool DryRun)
{
    public static AuditView Of(AuditEntry entry) => new(
        entry.Time.UtcDateTime,
        entry.Action,
        entry.Prefix.ToString(),
        entry.IncidentId,
        entry.By,
        entry.Reason,
        entry.Announcements,
        entry.IsDryRun);
}

/// <param name="Next">The cursor for the next page of older entries, or null.</param>
internal sealed record AuditPage(IReadOnlyList<AuditView> Entries, string? Next);
