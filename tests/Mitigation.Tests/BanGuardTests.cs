using Anomaly.Core;
using Anomaly.Mitigation.Bans;
using Anomaly.Mitigation.Persistence;
using static Anomaly.Mitigation.Persistence.AuditAction;

namespace Anomaly.Mitigation.Tests;

public sealed class BanGuardTests
{
    private static readonly BanPolicy Guarded =
        BanFixture.Policy with { Protected = [Prefix.Parse("100.64.9.53")], WidestBlackhole = (24, 64) };

    [Theory]
    [InlineData("203.0.113.1", "203.0.113.1 is not inside --networks")]
    [InlineData("100.64.0.0/15", "100.64.0.0/15 is not inside --networks")]
    [InlineData("100.64.9.53", "100.64.9.53 is in --protected")]
    [InlineData("100.64.9.0/24", "100.64.9.53 is in --protected")]
    [InlineData("100.64.2.0/23", "100.64.2.0/23 is wider than --widest-blackhole allows")]
    [InlineData("2001:db8::/63", "2001:db8::/63 is wider than --widest-blackhole allows")]
    public void A_guard_refuses_a_flood_once_and_a_person_alike(string target, string reason)
    {
        var fixture = new BanFixture(Guarded);
        fixture.Manager.Process(fixture.Flood(target));
        fixture.Manager.Process(fixture.Flood(target));
        fixture.BanManually(target);

        Assert.Empty(fixture.Manager.Active);
        Assert.Equal(
            [(Refuse, "detection", reason), (Refuse, "alice", reason)],
            fixture.Entries.Select(entry => (entry.Action, entry.By, entry.Reason)));
    }

    [Theory]
    [InlineData("100.64.2.0/24")]
    [InlineData("2001:db8::/64")]
    public void The_widest_prefix_is_allowed(string target) => Assert.Null(new BanFixture(Guarded).BanManually(target));

    [Fact]
    public void Untrusted_flows_neither_begin_nor_prolong_a_ban()
    {
        var fixture = new BanFixture(BanFixture.Policy);
        fixture.Manager.Process(fixture.Flood() with { IsVouched = false });
        fixture.Manager.Process(fixture.Flood());
        fixture.Advance(30);
        fixture.Manager.Process(fixture.Flood() with { IsVouched = false });
        fixture.Advance(30);

        Assert.Equal([Refuse, AuditAction.Ban, Lift], fixture.Actions);
        Assert.Contains("--exporters", fixture.Entries[0].Reason);
    }

    [Fact]
    public void A_flood_in_doubt_is_banned_only_once_it_is_certain()
    {
        var fixture = new BanFixture(BanFixture.Policy);
        fixture.Manager.Process(fixture.Flood() with { Doubt = "it may be a tunnel" });
        fixture.Manager.Process(fixture.Flood());

        Assert.Equal([Refuse, AuditAction.Ban], fixture.Actions);
        Assert.Contains("it may be a tunnel", fixture.Entries[0].Reason);
    }

    [Fact]
    public void Only_a_flood_that_is_going_on_is_banned_and_only_when_mitigation_is_on()
    {
        var (on, off) =
            (new BanFixture(BanFixture.Policy), new BanFixture(BanFixture.Policy with { Mode = MitigationMode.Off }));
        on.Manager.Process(on.Flood() with { Kind = IncidentKind.PortScan });
        on.Manager.Process(on.Flood() with { Kind = IncidentKind.FlashCrowd });
        on.Manager.Process(on.Flood() with { State = IncidentState.Ended });
        off.Manager.Process(off.Flood());

        Assert.Empty(on.Actions.Concat(off.Actions));
        Assert.Equal(Guard.Off, off.BanManually("100.64.3.7")?.Guard);
    }

    [Fact]
    public void At_the_cap_a_flood_waits_for_a_free_place()
    {
        var fixture = new BanFixture(BanFixture.Policy with { MaxBans = 1 });
        fixture.Manager.Process(fixture.Flood());
        fixture.Manager.Process(fixture.Flood("100.64.0.2", "two"));
        Assert.Equal(Guard.Cap, fixture.BanManually("100.64.0.3")?.Guard);
        Assert.Equal(["route 100.64.3.7/32"], fixture.Announced);

        fixture.Advance(60);
        fixture.Manager.Process(fixture.Flood("100.64.0.2", "two"));

        Assert.Equal(["route 100.64.0.2/32"], fixture.Announced);
    }

    [Fact]
    public void Each_rule_counts_against_the_cap()
    {
        var fixture = new BanFixture(BanFixture.Policy with { Mode = MitigationMode.Flowspec, MaxBans = 1 });
        fixture.Manager.Process(fixture.Flood());
        fixture.Manager.Process(fixture.Flood() with { TargetPort = 80 });

        Assert.Single(fixture.Announced);
        Assert.Equal([AuditAction.Ban, Refuse], fixture.Actions);
    }

    [Fact]
    public void A_flood_from_our_host_is_for_the_script_alone()
    {
        var (scripted, plain) =
            (new BanFixture(BanFixture.Policy with { HasScript = true }), new BanFixture(BanFixture.Policy));
        var flood = plain.Flood("203.0.113.1") with { Kind = IncidentKind.Dos, Source = Prefix.Parse("100.64.0.9") };
        scripted.Manager.Process(flood);
        plain.Manager.Process(flood);

        var ban = Assert.Single(scripted.Manager.Active);
        Assert.Equal((flood.Source.Value, Direction.Outgoing), (ban.Prefix, ban.Direction));
        Assert.Empty(scripted.Announced);
        Assert.Equal([Refuse], plain.Actions);
    }

    [Fact]
    public void Flowspec_may_filter_a_wide_prefix_but_never_drops_all_traffic_for_a_flood()
    {
        var fixture = new BanFixture(BanFixture.Policy with { Mode = MitigationMode.Flowspec });
        fixture.Manager.Process(fixture.Flood("100.64.0.0/20"));
        fixture.Manager.Process(fixture.Flood(id: "shapeless") with { Protocol = null, TargetPort = null });

        Assert.Equal(Guard.Width, fixture.BanManually("100.64.0.0/20")?.Guard);
        Assert.Equal(["discard to 100.64.0.0/20 tcp to-port 443 flags syn,!ack"], fixture.Announced);
    }

    [Fact]
    public void New_settings_lift_the_bans_that_they_forbid()
    {
        var fixture = new BanFixture(BanFixture.Policy);
        fixture.BanManually("100.64.9.53");
        fixture.BanManually("100.64.0.1");

        fixture.Manager.ApplyPolicy(Guarded);

        Assert.Equal(["route 100.64.0.1/32"], fixture.Announced);
        Assert.Equal([Lift], fixture.Restarted(BanFixture.Policy with { Networks = [] }).Actions);
    }
}
