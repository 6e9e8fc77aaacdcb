using Anomaly.Core;
using Anomaly.Simulation;

namespace Anomaly.EndToEnd.Tests;

/// <summary>An internet host's Zeek logs, captures of attacks, and DARPA's days of 1998 without counts.</summary>
public sealed class RecordedTrafficTests
{
    [SharedDataFact]
    public async Task The_zeek_logs_yield_the_fast_and_the_slow_port_scans_and_no_other_alarm()
    {
        var card = await ScoreAsync("zeek-host-72h", extension: "");

        AssertNamed(card, IncidentKind.PortScan, source: "80.66.66.145");
        AssertNamed(card, IncidentKind.PortScan, source: "104.152.52.90");
        AssertNamed(card, IncidentKind.PortScan, source: "165.154.254.36");
        AssertNamed(card, IncidentKind.PortScan, source: "104.156.155.4");
        Assert.Empty(card.FalseAlarms);
    }

    [SharedDataFact]
    public async Task Darpa_week_4_yields_its_port_scan_and_no_invented_rates()
    {
        var card = await ScoreAsync("darpa-w4-tue", ".csv.gz");

        var scan = AssertNamed(card, IncidentKind.PortScan, source: "192.168.1.10");
        Assert.Equal("172.16.113.50", scan.Event.Target.ToString());
        Assert.All(scan.Incidents, incident =>
            Assert.Equal([null, null, null, null], CountsAndRatesOf(incident)));
    }

    [SharedDataFact]
    public async Task Darpa_week_5_yields_its_port_scan_and_its_icmp_sweep()
    {
        var card = await ScoreAsync("darpa-w5-tue", ".csv.gz");

        AssertNamed(card, IncidentKind.PortScan, source: "200.27.121.118");
        AssertNamed(card, IncidentKind.NetworkScan, source: "196.37.75.158");
    }

    [SharedDataFact]
    public async Task The_darpa_days_miss_at_most_one_attack_and_have_few_false_alarms()
    {
        string[] days = ["darpa-w1-tue", "darpa-w4-tue", "darpa-w5-tue"];

        var cards = await Task.WhenAll(days.Select(day => ScoreAsync(day, ".csv.gz")));

        Assert.InRange(cards.Sum(card => card.Missed.Count), 0, 1);
        Assert.All(cards, card => Assert.InRange(card.FalseAlarms.Count, 0, 3));
    }

    [SharedDataTheory]
    [InlineData("ddos-syn-flood", "ddos,syn-flood,,10.10.10.10")]
    [InlineData("ddos-synack-reflection", "ddos,syn-ack-reflection,,10.10.10.10")]
    [InlineData("ddos-dns-amplification", "ddos,dns-amplification,,10.10.10.10")]
    [InlineData("ddos-snmp-amplification", "ddos,snmp-amplification,,10.10.10.10")]
    [InlineData("ddos-isakmp-amplification", "ddos,isakmp-amplification,,10.10.10.10")]
    [InlineData("nmap-syn", "port-scan,syn-scan,192.168.1.10,192.168.1.25")]
    [InlineData("nmap-connect", "port-scan,syn-scan,192.168.1.10,192.168.1.25")]
    [InlineData("nmap-udp", "port-scan,udp-scan,192.168.1.10,192.168.1.25")]
    [InlineData("nmap-ack", "port-scan,ack-scan,192.168.1.10,192.168.1.25")]
    [InlineData("nmap-xmas", "port-scan,xmas-scan,192.168.1.10,192.168.1.25")]
    public async Task A_capture_of_an_attack_is_one_incident(string capture, string expected)
    {
        var path = SharedData.PathOf($"data/attacks/{capture}.pcap");

        var csv = await new AnomalyProcess("detect", path, "--format", "csv").OutputAsync();

        Assert.Contains($",{expected},", Assert.Single(csv.TrimEnd().Split('\n').Skip(1)));
    }

    private static List<long?> CountsAndRatesOf(Incident incident) =>
        [incident.Packets, incident.Bytes, incident.PeakBps, incident.PeakPps];

    private static async Task<Scorecard> ScoreAsync(string name, string extension)
    {
        var stem = SharedData.PathOf($"data/flows/{name}");
        return DetectRunner.Score(await DetectRunner.JsonAsync(stem + extension), stem + ".truth.csv");
    }

    private static EventScore AssertNamed(Scorecard card, IncidentKind kind, string source)
    {
        var score = Assert.Single(card.Events, each => each.Event.Kind == kind && $"{each.Event.Source}" == source);
        Assert.True(score.IsRightlyNamed, $"No {kind} by {source} among the {score.Incidents.Count} that match.");
        return score;
    }
}
