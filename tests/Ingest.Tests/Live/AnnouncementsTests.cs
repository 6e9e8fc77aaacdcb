using System.Text;
using Anomaly.Ingest.Live;
using static Anomaly.Ingest.Tests.Datagrams;

namespace Anomaly.Ingest.Tests;

public sealed class AnnouncementsTests
{
    private static readonly Cell[] Record = [.. Cell.Endpoints, Cell.Of(2, 3), Cell.Of(48, 2)];
    private static readonly Cell[] OtherRecord = [Cell.Of(2, 5), .. Cell.Endpoints];

    private static readonly byte[] Announcing = V9(
        V9Template(256, Record), V9Options([Cell.Of(1, 0), Cell.Of(48, 2), Cell.Of(50, 100)]));

    [Fact]
    public void Templates_and_rates_come_back_for_each_port_and_protocol()
    {
        var before = new IntakeRun()
            .Take(Announcing)
            .Take(V9(V9Template(256, OtherRecord)), port: 50000)
            .Take(Ipfix(IpfixTemplate(256, OtherRecord), IpfixOptions([Cell.Of(149, 0), Cell.Of(34, 7)])));

        var run = Restored(new IntakeRun(), Saved(before))
            .Take(V9(Data(256, Record)))
            .Take(V9(Data(256, OtherRecord)), port: 60000)
            .Take(Ipfix(Data(256, OtherRecord)));

        Assert.Equal([300, 500, 35], run.Flows.Select(flow => flow.Packets));
    }

    [Fact]
    public void What_was_announced_since_the_start_is_not_overwritten()
    {
        var run = new IntakeRun().Take(V9(V9Template(256, OtherRecord)));

        Restored(run, Saved(new IntakeRun().Take(Announcing))).Take(V9(Data(256, OtherRecord)));

        Assert.Equal(5, Assert.Single(run.Flows).Packets);
    }

    [Fact]
    public void A_later_announcement_at_another_node_replaces_this_ones_and_releases_the_data_that_waits()
    {
        var run = new IntakeRun().Take(V9(V9Template(256, Record))).Take(V9(Data(257, OtherRecord)));
        Saved(run, Now - 5000);
        var other = new IntakeRun().Take(V9(V9Template(256, OtherRecord), V9Template(257, OtherRecord)));

        Restored(run, Saved(other)).Take(V9(Data(256, OtherRecord)));

        Assert.Equal([5, 5], run.Flows.Select(flow => flow.Packets));
    }

    [Fact]
    public void Two_nodes_that_each_know_a_part_agree_after_one_exchange()
    {
        var one = new IntakeRun().Take(V9(V9Template(256, Record)));
        var two = new IntakeRun().Take(V9(V9Template(257, OtherRecord)));
        Saved(one, Now - 5000);
        bool IsAheadOf(IntakeRun run, IntakeRun other) =>
            run.Intake.Announced.Merge(Announcements.Parse(Saved(other)), Now);

        Assert.Equal([true, false, false], [IsAheadOf(one, two), IsAheadOf(two, one), IsAheadOf(one, two)]);
        Assert.Single(two.Take(V9(Data(256, Record))).Flows);
    }

    [Fact]
    public void Those_of_an_exporter_that_was_silent_for_a_week_are_left_out()
    {
        var saved = Saved(new IntakeRun().Take(Announcing, arrival: Now - (8 * TimeSpan.MillisecondsPerDay)));

        Assert.Empty(Restored(new IntakeRun(), saved).Intake.Sets.Domains);
    }

    [Fact]
    public void A_repetition_is_no_change()
    {
        var run = new IntakeRun().Take(Announcing).Take(Announcing).Take(Announcing, port: 50000);

        var domain = Assert.Single(run.Intake.Sets.Domains.Values);
        Assert.Equal((2, 1), (domain.Templates.Revision, domain.Rates.Revision));
    }

    [Theory]
    [InlineData("\"version\":1", "\"version\":2", "version 2")]
    [InlineData("}]}", "", "damaged")]
    [InlineData("\"rates\"", "\"other\"", "damaged")]
    [InlineData("192.0.2.1", "router", "impossible")]
    [InlineData("\"rate\":100", "\"rate\":0", "impossible")]
    [InlineData("\"length\":4", "\"length\":0", "impossible")]
    [InlineData("\"templates\":[", "\"templates\":[null,", "impossible")]
    public void Damage_is_refused_with_its_cause(string sound, string damaged, string cause)
    {
        var text = Encoding.UTF8.GetString(Saved(new IntakeRun().Take(Announcing))).Replace(sound, damaged);

        var refusal = Assert.Throws<InvalidDataException>(() => Announcements.Parse(Encoding.UTF8.GetBytes(text)));

        Assert.Contains(cause, refusal.Message);
    }

    private static byte[] Saved(IntakeRun run, long time = Now - 1000) => run.Intake.Announced.Gather(time).ToBytes();

    private static IntakeRun Restored(IntakeRun run, byte[] saved)
    {
        run.Intake.Announced.Merge(Announcements.Parse(saved), Now);
        return run;
    }
}
