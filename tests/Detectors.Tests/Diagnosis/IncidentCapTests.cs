using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Incidents;

namespace Anomaly.Detectors.Tests;

public sealed class IncidentCapTests
{
    private readonly IncidentTracker _tracker = new("all", BinWidth.OneMinute, TimeSpan.FromMinutes(12));

    [Fact]
    public void A_flood_ends_the_smallest_scan_and_that_is_counted()
    {
        Record(Fill(IncidentKind.NetworkScan));

        var reports = Record([Found(IncidentKind.Ddos, number: -1, packets: 1)]);

        Assert.Equal(
            [(IncidentKind.NetworkScan, IncidentState.Ended, 10), (IncidentKind.Ddos, IncidentState.Active, 1)],
            reports.Select(report => (report.Kind, report.State, (int)report.Packets!)));
        Assert.Equal(1, _tracker.Displaced);
    }

    [Fact]
    public void A_scan_ends_no_flood_and_is_counted()
    {
        Record(Fill(IncidentKind.Ddos));

        Assert.Empty(Record([Found(IncidentKind.NetworkScan, number: -1, packets: 1_000_000)]));
        Assert.Equal(1, _tracker.Displaced);
    }

    private IReadOnlyList<Incident> Record(Finding[] findings) => _tracker.RecordClosed(findings, 0, TestFlows.Minute);

    private static Finding[] Fill(IncidentKind kind) =>
        [.. Enumerable.Range(0, IncidentTracker.MostIncidents).Select(number => Found(kind, number, 10 + number))];

    private static Finding Found(IncidentKind kind, int number, long packets)
    {
        var flow = TestFlows.Syn(number) with { Packets = packets };
        var host = Prefix.Host(flow.Source);
        var what =
            new EventDescription(kind) { Vector = "syn-flood", Source = kind.IsScan() ? host : null, Target = host };
        var context = new RuleContext(0, TestFlows.Minute, new());
        return Finding.Of(what, new FlowSet(TestFlows.AsSample([flow])), context) with
        {
            Votes = [new Vote("hosts", 9, 5)],
        };
    }
}
