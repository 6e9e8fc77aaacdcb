using Anomaly.Core;
using Anomaly.Host.Mitigation.Bans;
using Anomaly.Host.Mitigation.Records;

namespace Anomaly.Host.Mitigation.Manual;

/// <param name="Duration">Such as "2h", or "forever". Default: --ban-time.</param>
/// <param name="User">The caller's own word for who asks; it is recorded beside the token's name.</param>
/// <param name="Incident">The id of a flood at or from the prefix, to ban as the service would for it.</param>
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

/// <param name="Next">The cursor of the older entries, or null.</param>
internal sealed record AuditPage(IReadOnlyList<AuditView> Entries, string? Next);
