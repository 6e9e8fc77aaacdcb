using Anomaly.Core;
using Anomaly.Mitigation.Rules;

namespace Anomaly.Mitigation.Bans;

/// <summary>What the settings allow to be banned, and by which means.</summary>
internal sealed record BanPolicy
{
    public MitigationMode Mode { get; init; }

    public bool HasScript { get; init; }

    public bool IsDryRun { get; init; }

    public IReadOnlyList<Prefix> Networks { get; init; } = [];

    public IReadOnlyList<Prefix> Protected { get; init; } = [];

    public required TimeSpan BanTime { get; init; }

    public required int MaxBans { get; init; }

    public required (int V4, int V6) WidestBlackhole { get; init; }

    public bool IsOn => HasScript || Mode != MitigationMode.Off;

    public bool Owns(Prefix prefix) => Networks.Any(network => network.Contains(prefix));

    /// <summary>Only for hosts: scripts written for FastNetMon expect a host address, and append "/32".</summary>
    public bool CallsScriptFor(Ban ban) => HasScript && ban.Prefix.IsHost;

    public IReadOnlyList<Announcement> AnnouncementsOf(Ban ban) => Mode switch
    {
        _ when ban.Direction != Direction.Incoming => [],
        MitigationMode.Blackhole when IsNarrow(ban.Prefix) => [new Announcement(ban.Prefix, Rule: null)],
        MitigationMode.Flowspec =>
            [.. ban.Matches.Where(match => MayDiscard(ban, match)).Select(rule => new Announcement(ban.Prefix, rule))],
        _ => [],
    };

    /// <summary>Runs the checks that a ban must pass for as long as it is active.</summary>
    public BanRefusal? Check(Ban ban)
    {
        if (!IsOn)
        {
            return new BanRefusal(Guard.Off, "mitigation is off; set --mitigate or --notify-script");
        }

        if (!Owns(ban.Prefix))
        {
            return new BanRefusal(Guard.Networks, $"{ban.Prefix} is not inside --networks");
        }

        if (Protected.Where(ban.Prefix.Overlaps).ToList() is [var kept, ..])
        {
            return new BanRefusal(Guard.Protected, $"{kept} is in --protected");
        }

        return CallsScriptFor(ban) || AnnouncementsOf(ban).Count > 0 ? null : NoOutputRefusal(ban);
    }

    /// <summary>
    /// Runs all checks for a ban that would be added to <paramref name="others"/>, including --max-bans.
    /// </summary>
    public BanRefusal? Admit(Ban ban, IEnumerable<Ban> others) =>
        Check(ban) ?? (LoadOf(others.Append(ban)) > MaxBans
            ? new BanRefusal(Guard.Cap, $"it would exceed --max-bans {MaxBans}")
            : null);

    public int LoadOf(IEnumerable<Ban> bans) => bans.Sum(ban => Math.Max(1, AnnouncementsOf(ban).Count));

    private bool IsNarrow(Prefix prefix) =>
        prefix.Length >= (prefix.First.IsV4 ? WidestBlackhole.V4 : WidestBlackhole.V6);

    /// <summary>
    /// A rule that matches only the target is a blackhole, so Flowspec allows it only for manual bans.
    /// </summary>
    private bool MayDiscard(Ban ban, TrafficMatch match) =>
        match != new TrafficMatch { Target = ban.Prefix } || (ban.IncidentId is null && IsNarrow(ban.Prefix));

    private BanRefusal NoOutputRefusal(Ban ban) => Mode switch
    {
        MitigationMode.Off => new(Guard.NoMeans, $"the notify script takes only hosts, and {ban.Prefix} is a prefix"),
        _ when ban.Direction != Direction.Incoming =>
            new(Guard.NoMeans, "only a notify script acts on a flood from one of your hosts"),
        MitigationMode.Flowspec when ban.IncidentId is not null =>
            new(Guard.NoMeans, "no protocol or source tells the attack from the target's other traffic"),
        _ => new(Guard.Width, $"{ban.Prefix} is wider than --widest-blackhole allows"),
    };
}
