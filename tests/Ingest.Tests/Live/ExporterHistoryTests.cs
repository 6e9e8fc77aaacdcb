using System.Text;
using Anomaly.Core;
using Anomaly.Ingest.Live;
using static Anomaly.Ingest.Tests.DatagramProcessorHarness;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class ExporterHistoryTests
{
    private const long Later = Now + (10 * TimeSpan.MillisecondsPerMinute);

    private static readonly DateTime Then = DateTimeOffset.FromUnixTimeMilliseconds(Now).UtcDateTime;

    private IReadOnlyList<SavedExporter> _stored = [];

    [Fact]
    public void Exporters_that_sent_records_are_remembered_for_a_day()
    {
        Exchange(Now, new DatagramProcessorHarness()
            .Process(V5(Uptime, 0, V5Record(1, 2)))
            .Process(SflowDatagrams.Of(SflowDatagrams.Sample(SflowDatagrams.Header())), "192.0.2.2")
            .Process(V9(), "192.0.2.3"));

        var restarted = Exchange(Later, new DatagramProcessorHarness());

        Assert.Equal(
            [(Router, "netflow-v5", Then), (SflowDatagrams.Agent, "sflow", Then)],
            restarted.Processor.Report().Exporters.Select(each => (each.Address, each.Protocol, each.LastHeard)));
        Assert.Empty(Exchange(Now + TimeSpan.MillisecondsPerDay + 1, restarted).Processor.Report().Exporters);
    }

    [Fact]
    public void Only_a_record_ends_the_silence()
    {
        Exchange(Now, new DatagramProcessorHarness().Process(Export()));
        var restarted = Exchange(Later, new DatagramProcessorHarness());

        Assert.Equal(Then, restarted.Process(V9(), arrival: Later).Exporter.WithoutRecordsSince);
        Assert.Equal(Then.AddMinutes(10), restarted.Process(Export(), arrival: Later).Exporter.WithoutRecordsSince);
    }

    [Fact]
    public void An_exporter_that_sends_to_another_node_is_silent_only_when_it_stops_there()
    {
        var first = Exchange(Now, new DatagramProcessorHarness().Process(Export()));
        Exchange(Later, new DatagramProcessorHarness().Process(Export(), arrival: Later));

        Exchange(Later, first).Processor.Tick(Later);
        Assert.Empty(first.Processor.Report().Exporters);

        Exchange(Later + ExporterTable.MaxSilence + 1, first);
        Assert.Equal(Then.AddMinutes(10), first.Exporter.LastHeard);
    }

    [Fact]
    public void A_sender_that_is_no_longer_allowed_is_forgotten()
    {
        Exchange(Now, new DatagramProcessorHarness().Process(Export()));
        var rules = new CollectorRules { Exporters = [Prefix.Parse("198.51.100.0/24")] };

        Assert.Empty(Exchange(Later, new(new() { Rules = rules })).Processor.Report().Exporters);
    }

    [Fact]
    public void Stored_agents_are_cut_to_their_senders_quota()
    {
        var agents = Enumerable.Range(1, 5000)
            .Select(agent => new SavedExporter($"2001:db8::{agent:x}", "192.0.2.66", ExportProtocol.Sflow, Later));
        _stored = [.. agents, new SavedExporter(Router, Router, ExportProtocol.Ipfix, Now)];

        Assert.Equal(Router, Exchange(Later, new DatagramProcessorHarness()).Exporter.Address);
        Assert.Equal(1024 + 1, _stored.Count);
    }

    [Theory]
    [InlineData("""{"version":2}""", "version 2")]
    [InlineData("""{"version":1}""", "damaged")]
    [InlineData("""{"version":1,"exporters":[null]}""", "impossible")]
    public void Damage_is_refused_with_its_cause(string text, string cause)
    {
        var refusal = Assert.Throws<InvalidDataException>(() => SavedExporterList.Parse(Encoding.UTF8.GetBytes(text)));

        Assert.Contains(cause, refusal.Message);
    }

    private DatagramProcessorHarness Exchange(long now, DatagramProcessorHarness node)
    {
        var bytes = SavedExporterList.Of(node.Processor.History.Merge(_stored, now)).ToBytes();
        _stored = SavedExporterList.Parse(bytes).Exporters;
        return node;
    }
}
