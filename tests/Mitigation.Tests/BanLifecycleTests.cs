using Anomaly.Core;
using Anomaly.Mitigation.Bans;
using Anomaly.Mitigation.Persistence;

namespace Anomaly.Mitigation.Tests;

public sealed class BanLifecycleTests
{
    private static readonly Prefix Victim = Prefix.Parse("100.64.3.7");

    private readonly BanFixture _fixture = new(BanFixture.Policy);

    [Fact]
    public void A_ban_lasts_from_the_latest_activity_and_a_resumed_attack_is_banned_again()
    {
        _fixture.Manager.Process(_fixture.Flood());
        _fixture.Advance(50);
        var last = _fixture.Flood();
        _fixture.Advance(5);
        _fixture.Manager.Process(last with { State = IncidentState.Ended });

        _fixture.Advance(54);
        Assert.Equal(["route 100.64.3.7/32"], _fixture.Announced);
        _fixture.Advance(1);
        Assert.Empty(_fixture.Announced);
        _fixture.Manager.Process(last);
        Assert.Empty(_fixture.Announced);
        _fixture.Manager.Process(_fixture.Flood());
        Assert.Equal([AuditAction.Ban, AuditAction.Lift, AuditAction.Ban], _fixture.Actions);
    }

    [Fact]
    public void A_clock_that_is_ahead_does_not_prolong_a_ban()
    {
        _fixture.Manager.Process(_fixture.Flood() with { End = _fixture.Now.AddDays(1) });
        _fixture.Advance(60);

        Assert.Equal([AuditAction.Ban, AuditAction.Lift], _fixture.Actions);
    }

    [Fact]
    public void A_restart_repeats_no_ban_and_no_refusal_and_lifts_on_time()
    {
        Incident[] floods = [_fixture.Flood(), _fixture.Flood("203.0.113.1", "foreign")];
        Array.ForEach(floods, _fixture.Manager.Process);
        _fixture.Advance(59);

        var next = _fixture.Restarted();
        Array.ForEach(floods, next.Manager.Process);

        Assert.Equal([AuditAction.Ban, AuditAction.Refuse], _fixture.Actions);
        Assert.Empty(next.Actions);
        Assert.Equal(["route 100.64.3.7/32"], next.Announced);
        next.Advance(1);
        Assert.Equal([AuditAction.Lift], next.Actions);
    }

    [Fact]
    public void A_manual_unban_holds_for_its_incident_even_after_a_restart_but_not_for_the_next()
    {
        _fixture.Manager.Process(_fixture.Flood());
        _fixture.Manager.UnbanManually(Victim, "alice", "a load test");
        _fixture.Manager.Process(_fixture.Flood());
        var next = _fixture.Restarted();
        next.Manager.Process(next.Flood());

        Assert.Equal(
            (AuditAction.Lift, "alice", "a load test"),
            _fixture.Entries.Select(e => (e.Action, e.By, e.Reason)).Last());
        Assert.Empty(next.Announced);
        next.Manager.Process(next.Flood(id: "two"));
        Assert.Single(next.Announced);
    }

    [Fact]
    public void What_is_read_late_from_the_database_joins_what_was_decided_without_it()
    {
        _fixture.Manager.Process(_fixture.Flood());
        _fixture.Manager.UnbanManually(Victim, "alice", "a load test");
        _fixture.BanManually("100.64.0.1");
        var next = new BanFixture(BanFixture.Policy);
        next.Manager.Process(next.Flood());
        next.Manager.Process(next.Flood("100.64.0.2", "two"));

        next.Manager.Restore(_fixture.Stored);

        Assert.Equal(["route 100.64.0.1/32", "route 100.64.0.2/32"], next.Announced.Order());
    }

    [Fact]
    public void A_host_stays_banned_while_its_flood_spreads_to_a_prefix_that_is_too_wide()
    {
        _fixture.Manager.Process(_fixture.Flood());
        _fixture.Advance(50);
        _fixture.Manager.Process(_fixture.Flood("100.64.3.0/24"));
        _fixture.Advance(50);

        Assert.Equal(["route 100.64.3.7/32"], _fixture.Announced);
    }

    [Fact]
    public void An_attack_that_changes_gets_further_rules_up_to_four()
    {
        var fixture = new BanFixture(BanFixture.Policy with { Mode = MitigationMode.Flowspec });
        foreach (var port in new ushort[] { 1, 2, 1, 3, 4, 5 })
        {
            fixture.Manager.Process(fixture.Flood() with { TargetPort = port });
        }

        var expected = Enumerable.Range(2, 4).Select(port => $"discard to {Victim} tcp to-port {port} flags syn,!ack");
        Assert.Equal(expected, fixture.Restarted().Announced);
        Assert.Equal([AuditAction.Ban, .. Enumerable.Repeat(AuditAction.Change, 4)], fixture.Actions);
    }

    [Fact]
    public void A_dry_run_decides_and_records_but_puts_nothing_in_force()
    {
        var fixture = new BanFixture(BanFixture.Policy with { IsDryRun = true });
        fixture.Manager.Process(fixture.Flood());

        Assert.Single(fixture.Manager.Active);
        Assert.Empty(fixture.Manager.InForce);
        Assert.True(Assert.Single(fixture.Entries).IsDryRun);
    }
}
