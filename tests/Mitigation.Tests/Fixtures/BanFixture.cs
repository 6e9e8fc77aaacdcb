using System.Diagnostics.Metrics;
using Anomaly.Core;
using Anomaly.Mitigation.Bans;
using Anomaly.Mitigation.Persistence;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace Anomaly.Mitigation.Tests;

/// <summary>A ban manager whose clock the test sets. Its ban store is never saved, so it shows all changes.</summary>
internal sealed class BanFixture
{
    public BanFixture(BanPolicy policy)
    {
        Audit = new AuditTrail(policy, Store, Meters, Clock, NullLogger<AuditTrail>.Instance);
        Manager = new BanManager(policy, Store, Audit, Clock);
    }

    public static BanPolicy Policy { get; } = new()
    {
        Mode = MitigationMode.Blackhole,
        Networks = [Prefix.Parse("100.64.0.0/16"), Prefix.Parse("2001:db8::/32")],
        BanTime = TimeSpan.FromSeconds(60),
        MaxBans = 100,
        WidestBlackhole = (32, 128),
    };

    public static IMeterFactory Meters { get; } =
        new ServiceCollection().AddMetrics().BuildServiceProvider().GetRequiredService<IMeterFactory>();

    public BanWriteBuffer Store { get; } = new();

    public AuditTrail Audit { get; }

    public BanManager Manager { get; }

    public FakeTimeProvider Clock { get; } = new(new DateTimeOffset(2026, 3, 2, 14, 0, 0, TimeSpan.Zero));

    public DateTimeOffset Now => Clock.GetUtcNow();

    public IReadOnlyList<AuditEntry> Entries => Store.Unsaved().Entries;

    public IEnumerable<AuditAction> Actions => Entries.Select(entry => entry.Action);

    public IEnumerable<string> Announced =>
        Manager.InForce.SelectMany(Manager.Policy.AnnouncementsOf).Select(each => each.Name);

    /// <summary>The state as the next start would read it.</summary>
    public StoredBanState Stored => new(
    [
        .. Store.Unsaved().States
            .Where(row => row.Value is not null)
            .Select(row => (row.Key.Kind, BanJson.Write(row.Value!))),
    ]);

    public void Advance(int seconds)
    {
        Clock.Advance(TimeSpan.FromSeconds(seconds));
        Manager.LiftExpired();
    }

    public BanFixture Restarted(BanPolicy? policy = null)
    {
        var next = new BanFixture(policy ?? Manager.Policy);
        next.Clock.SetUtcNow(Now);
        next.Manager.Restore(Stored);
        return next;
    }

    /// <summary>A SYN flood that is going on now.</summary>
    public Incident Flood(string target = "100.64.3.7", string id = "one") => new()
    {
        Id = id,
        State = IncidentState.Active,
        Start = Now,
        End = Now,
        Detected = Now,
        Partition = "all",
        Severity = Severity.Critical,
        Kind = IncidentKind.Ddos,
        Vector = "syn-flood",
        Target = Prefix.Parse(target),
        Protocol = IpProtocol.Tcp,
        TargetPort = 443,
        PeakPps = 50_000,
        Summary = $"SYN flood at {target}",
        IsVouched = true,
    };

    public BanRefusal? BanManually(string prefix) =>
        Manager.BanManually(BanProposals.Manual(Prefix.Parse(prefix), duration: null, "alice", "a ticket", Now));
}
