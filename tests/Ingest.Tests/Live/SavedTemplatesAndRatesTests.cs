using System.Text;
using Anomaly.Ingest.Live;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class SavedTemplatesAndRatesTests
{
    private static readonly TemplateField[] Record =
        [.. TemplateField.Endpoints, TemplateField.Of(2, 3), TemplateField.Of(48, 2)];
    private static readonly TemplateField[] OtherRecord = [TemplateField.Of(2, 5), .. TemplateField.Endpoints];

    private static readonly byte[] Announcing = V9(
        V9Template(256, Record),
        V9Options([TemplateField.Of(1, 0), TemplateField.Of(48, 2), TemplateField.Of(50, 100)]));

    [Fact]
    public void Templates_and_rates_come_back_for_each_port_and_protocol()
    {
        var before = new DatagramProcessorHarness()
            .Process(Announcing)
            .Process(V9(V9Template(256, OtherRecord)), port: 50000)
            .Process(Ipfix(
                IpfixTemplate(256, OtherRecord),
                IpfixOptions([TemplateField.Of(149, 0), TemplateField.Of(34, 7)])));

        var run = Restored(new DatagramProcessorHarness(), Saved(before))
            .Process(V9(Data(256, Record)))
            .Process(V9(Data(256, OtherRecord)), port: 60000)
            .Process(Ipfix(Data(256, OtherRecord)));

        Assert.Equal([300, 500, 35], run.Flows.Select(flow => flow.Packets));
    }

    [Fact]
    public void What_was_announced_since_the_start_is_not_overwritten()
    {
        var run = new DatagramProcessorHarness().Process(V9(V9Template(256, OtherRecord)));

        Restored(run, Saved(new DatagramProcessorHarness().Process(Announcing))).Process(V9(Data(256, OtherRecord)));

        Assert.Equal(5, Assert.Single(run.Flows).Packets);
    }

    [Fact]
    public void A_later_announcement_at_another_node_replaces_this_ones_and_releases_the_data_that_waits()
    {
        var run = new DatagramProcessorHarness().Process(V9(V9Template(256, Record)))
            .Process(V9(Data(257, OtherRecord)));
        Saved(run, Now - 5000);
        var other = new DatagramProcessorHarness()
            .Process(V9(V9Template(256, OtherRecord), V9Template(257, OtherRecord)));

        Restored(run, Saved(other)).Process(V9(Data(256, OtherRecord)));

        Assert.Equal([5, 5], run.Flows.Select(flow => flow.Packets));
    }

    [Fact]
    public void Two_nodes_that_each_know_a_part_agree_after_one_exchange()
    {
        var one = new DatagramProcessorHarness().Process(V9(V9Template(256, Record)));
        var two = new DatagramProcessorHarness().Process(V9(V9Template(257, OtherRecord)));
        Saved(one, Now - 5000);
        bool IsAheadOf(DatagramProcessorHarness run, DatagramProcessorHarness other) =>
            run.Processor.Announcements.Merge(SavedTemplatesAndRates.Parse(Saved(other)), Now);

        Assert.Equal([true, false, false], [IsAheadOf(one, two), IsAheadOf(two, one), IsAheadOf(one, two)]);
        Assert.Single(two.Process(V9(Data(256, Record))).Flows);
    }

    [Fact]
    public void Those_of_an_exporter_that_was_silent_for_a_week_are_left_out()
    {
        var saved = Saved(
            new DatagramProcessorHarness().Process(Announcing, arrival: Now - (8 * TimeSpan.MillisecondsPerDay)));

        Assert.Empty(Restored(new DatagramProcessorHarness(), saved).Processor.Sets.Domains.All);
    }

    [Fact]
    public void A_repetition_is_no_change()
    {
        var run = new DatagramProcessorHarness().Process(Announcing).Process(Announcing)
            .Process(Announcing, port: 50000);

        var domain = Assert.Single(run.Processor.Sets.Domains.All);
        Assert.Equal((2, 1), (domain.Templates.Revision, domain.Sessions.Latest.Revision));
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
        var text = Encoding.UTF8.GetString(Saved(new DatagramProcessorHarness().Process(Announcing)))
            .Replace(sound, damaged);

        var refusal =
            Assert.Throws<InvalidDataException>(() => SavedTemplatesAndRates.Parse(Encoding.UTF8.GetBytes(text)));

        Assert.Contains(cause, refusal.Message);
    }

    private static byte[] Saved(DatagramProcessorHarness run, long time = Now - 1000) =>
        run.Processor.Announcements.Snapshot(time).ToBytes();

    private static DatagramProcessorHarness Restored(DatagramProcessorHarness run, byte[] saved)
    {
        run.Processor.Announcements.Merge(SavedTemplatesAndRates.Parse(saved), Now);
        return run;
    }
}
