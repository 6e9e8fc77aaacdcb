using System.Text.Json.Nodes;
using Anomaly.Core;
using Anomaly.Ingest.Live;
using static Anomaly.Ingest.Tests.BigEndianBytes;
using static Anomaly.Ingest.Tests.DatagramProcessorHarness;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.Ingest.Tests;

public sealed class SenderQuotaTests
{
    private const string Noisy = "192.0.2.66";
    private const long Day = TimeSpan.MillisecondsPerDay;

    private static readonly TemplateField[] Record = [.. TemplateField.Endpoints, TemplateField.Of(2, 3)];
    private static readonly byte[] Template = V9(V9Template(256, Record));
    private static readonly byte[] Records = V9(Data(256, Record));

    private readonly DatagramProcessorHarness _run = new();

    private ObservationDomainTable Domains => _run.Processor.Sets.Domains;

    [Fact]
    public void Thousands_of_domains_harm_only_their_sender()
    {
        AnnounceDomains(5000);

        Assert.Single(_run.Process(Template).Process(Records).Flows);
        Assert.Equal(5000 - 1024, _run.Processor.Report().Skipped["too-many-exporters"]);
        AssertComplaint("too-many-exporters", $"{Noisy} has over 1024 observation domains");
    }

    [Fact]
    public void Wide_templates_stay_within_the_senders_memory()
    {
        AnnounceWideTemplates(Noisy, domains: 20);

        Assert.InRange(Domains.UsedBytes, MemoryQuota.PerSender / 2, MemoryQuota.PerSender);
        Assert.Single(_run.Process(Template).Process(Records).Flows);
        AssertComplaint("too-many-templates", $"{Noisy} has over 16 MiB");
    }

    [Fact]
    public void At_the_total_memory_the_biggest_senders_give_way()
    {
        _run.Process(Template);
        for (var host = 100; host < 110; host++)
        {
            AnnounceWideTemplates($"192.0.2.{host}", domains: 10, fields: 500, arrival: Now + 1000);
        }

        _run.Process(Records).Process(V9(V9Flows(Record)), "192.0.2.2");

        Assert.Equal(2, _run.Flows.Count);
        Assert.InRange(Domains.UsedBytes, MemoryQuota.OfAllSenders / 2, MemoryQuota.OfAllSenders);
    }

    [Fact]
    public void Rates_from_many_ports_stay_within_the_senders_memory_and_all_of_it_is_returned()
    {
        var samplers = Enumerable.Range(1, 200)
            .Select(id => new[] { TemplateField.Of(1, 0), TemplateField.Of(48, U32(id)), TemplateField.Of(50, 100) });
        var options = V9Options([.. samplers]);
        for (var port = 1; port <= 2000; port++)
        {
            _run.Process(V9(port % 50, options), Noisy, port: (ushort)port);
        }

        Assert.InRange(Domains.UsedBytes, MemoryQuota.PerSender / 2, MemoryQuota.PerSender * 1.1);
        AssertComplaint("too-many-samplers", Noisy);
        _run.Processor.Tick(Now + (8 * Day));
        Assert.Equal(0, Domains.UsedBytes);
    }

    [Fact]
    public void Made_up_agents_harm_only_their_sender()
    {
        var sample = SflowDatagrams.Sample(SflowDatagrams.Header());
        for (var agent = 1; agent <= 5000; agent++)
        {
            _run.Process(SflowDatagrams.From($"2001:db8::{agent:x}", 0, sample), Noisy);
        }

        _run.Process(Export());

        Assert.Equal(1024 + 1, _run.Flows.Count);
        AssertComplaint("too-many-exporters", $"{Noisy} has over 1024 sFlow agent addresses");
    }

    [Fact]
    public void Forged_senders_displace_neither_a_known_router_nor_a_new_one()
    {
        _run.Process(Template).Process(Records);
        for (var sender = 1; sender <= 20_000; sender++)
        {
            _run.Process(Template, $"2001:db8::{sender:x}", Now + 1000);
        }

        _run.Process(Numbered(Records, 1)).Process(Export(), "192.0.2.2");

        Assert.Equal(3, _run.Flows.Count);
        Assert.Equal(2, _run.Processor.Report().Exporters.Single(each => each.Address == Router).Records);
    }

    [Fact]
    public void Another_senders_ports_do_not_hide_a_sequence_gap()
    {
        _run.Process(Template).Process(Numbered(Records, 1));
        for (var port = 1; port <= 20_000; port++)
        {
            _run.Process(V9(), Noisy, port: (ushort)port);
        }

        _run.Process(Numbered(Records, 7));

        Assert.Equal(5, _run.Processor.Report().Exporters.Single(each => each.Address == Router).LostDatagrams);
    }

    [Fact]
    public void Another_senders_pending_data_does_not_displace_a_routers()
    {
        _run.Process(Records);
        foreach (var datagram in Repeated(V9([.. Enumerable.Repeat(Data(300, Record), 1000)]), 70))
        {
            _run.Process(datagram, Noisy);
        }

        _run.Process(Template).Processor.Tick(Now + 1000);

        Assert.Single(_run.Flows);
    }

    [Fact]
    public void Another_senders_flows_do_not_displace_a_routers_remembered_flow()
    {
        var pool = new RecentFlowPool<long>(generationSize: 100);
        var (router, noisy) = (pool.AddTable(), pool.AddTable());
        router.Find(1) = 7;
        for (var key = 0ul; key < 1000; key++)
        {
            noisy.Find(key) = 1;
        }

        Assert.Equal((7, 0), (router.Find(1), noisy.Find(0)));
    }

    [Fact]
    public void The_interface_names_of_the_biggest_senders_give_way()
    {
        var names = new InterfaceNames();
        var (early, late) = (Address.Parse(Router), Address.Parse("192.0.2.2"));
        names.Set(early, new InterfaceStatus(1), Now);
        for (var host = 100; host < 117; host++)
        {
            var sender = Address.Parse($"192.0.2.{host}");
            for (var index = 1u; index <= 9000; index++)
            {
                names.Set(sender, new InterfaceStatus(index), Now + 1000);
            }
        }

        names.Set(late, new InterfaceStatus(1), Now + 2000);

        Assert.Equal((1, 1), (names.Of(early, null).Count, names.Of(late, null).Count));
        Assert.InRange(names.Of(Address.Parse("192.0.2.116"), null).Count, 1, 8192);
    }

    [Theory]
    [InlineData(500, 1)]
    [InlineData(1, 96)]
    public void A_relay_and_a_chassis_keep_every_template_and_rate_over_a_restart(int ports, int domains)
    {
        var routers = Enumerable.Range(1, ports * domains)
            .Select(number => (Number: number, Port: (ushort)(1 + (number % ports)), Domain: number % domains))
            .ToList();
        TemplateField[] RecordOf(int number) => [TemplateField.Of(210, new byte[number]), .. Padded(24)];
        foreach (var (number, port, domain) in routers)
        {
            var templates = Enumerable.Range(256, 10).Select(id => V9Template(id, RecordOf(number)));
            var rate = V9Options([TemplateField.Of(1, 0), TemplateField.Of(34, U32(number))]);
            _run.Process(V9(domain, [.. templates, rate]), port: port);
        }

        var restarted = Restarted(Saved(_run));
        routers.ForEach(each => restarted.Process(V9(each.Domain, Data(256, RecordOf(each.Number))), port: each.Port));

        Assert.Equal(routers.Select(each => 3L * each.Number), restarted.Flows.Select(flow => flow.Packets));
        Assert.Empty(_run.Processor.Report().Skipped);
    }

    [Fact]
    public void A_sender_at_its_quota_replaces_what_it_has_not_used_for_an_hour()
    {
        AnnounceDomains(1024);

        _run.Process(V9(9999, V9Flows(Record)), Noisy, Now + SenderQuota.IdleTime);

        Assert.Single(_run.Flows);
    }

    [Fact]
    public void A_template_expires_after_a_week_without_refresh_or_use()
    {
        _run.Process(V9(V9Template(256, Record), V9Template(257, Record))).Process(Records, arrival: Now + (6 * Day));
        var saved = SavedTemplatesAndRates.Parse(Saved(_run));

        _run.Processor.Tick(Now + (8 * Day));
        var restarted = new DatagramProcessorHarness();
        restarted.Processor.Announcements.Merge(saved, Now + (8 * Day));

        Assert.All([_run, restarted], run =>
        {
            run.Process(V9(Data(256, Record), Data(257, Record)), arrival: Now + (8 * Day));
            Assert.Equal([257], run.Exporter.MissingTemplates);
        });
    }

    [Fact]
    public void What_release_0_1_0_saved_is_cut_to_the_quotas()
    {
        var state = JsonNode.Parse(Saved(_run.Process(Template)))!;
        var domains = state["domains"]!.AsArray();
        foreach (var template in domains[0]!["templates"]!.AsArray())
        {
            Assert.True(template!.AsObject().Remove("last_used"));
        }

        for (var id = 0; id < 4095; id++)
        {
            var domain = domains[^1]!.DeepClone();
            (domain["exporter"], domain["id"]) = (Noisy, id);
            domains.Insert(0, domain);
        }

        var restarted = Restarted(System.Text.Encoding.UTF8.GetBytes(state.ToJsonString()));

        Assert.Equal(1024 + 1, SavedTemplatesAndRates.Parse(Saved(restarted)).Domains.Count);
        Assert.Equal(2, restarted.Process(Records).Process(Export(), "192.0.2.2").Flows.Count);
    }

    [Fact]
    public void Nodes_that_keep_different_domains_of_a_noisy_sender_do_not_save_in_turn()
    {
        var other = new DatagramProcessorHarness().Process(V9(9999, V9Template(256, Record)), Noisy);
        AnnounceDomains(1024);

        Assert.False(_run.Processor.Announcements.Merge(SavedTemplatesAndRates.Parse(Saved(other)), Now));
    }

    private static TemplateField[] Padded(int fields) =>
        [.. Record, .. Enumerable.Repeat(TemplateField.Of(210, 0), fields - Record.Length)];

    private static byte[] Saved(DatagramProcessorHarness run) => run.Processor.Announcements.Snapshot(Now).ToBytes();

    private static DatagramProcessorHarness Restarted(byte[] saved)
    {
        var run = new DatagramProcessorHarness();
        run.Processor.Announcements.Merge(SavedTemplatesAndRates.Parse(saved), Now);
        return run;
    }

    private void AnnounceDomains(int count)
    {
        for (var domain = 0; domain < count; domain++)
        {
            _run.Process(V9(domain, V9Template(256, Record)), Noisy);
        }
    }

    private void AnnounceWideTemplates(string sender, int domains, int fields = 100, long arrival = Now)
    {
        var record = Padded(fields);
        var template = V9Template(256, record);
        var templates = Join(Enumerable.Range(256, 200_000 / template.Length)
            .Select(id => Join(template[..4], U16(id), template[6..])));
        for (var domain = 0; domain < domains; domain++)
        {
            _run.Process(V9(domain, templates), sender, arrival);
        }
    }

    private void AssertComplaint(string kind, string words) =>
        Assert.Contains(words, _run.Processor.Report().Complaints.Single(each => each.Kind == kind).Description);
}
