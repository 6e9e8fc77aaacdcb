using Anomaly.Core;
using Anomaly.Detectors.Series;
using Anomaly.Simulation;

namespace Anomaly.Detectors.Tests;

/// <summary>The open bin and the closed bins together, in the order in which the service sees them.</summary>
public sealed class FastPathWithClosedBinsTests
{
    private const long Lateness = 90_000;

    [Fact]
    public void The_fast_path_adds_no_incident_to_a_mixed_link_and_reports_floods_sooner()
    {
        var link = Scenarios.Mixed(new LinkOptions { Seed = 3, Duration = TimeSpan.FromHours(5) });

        var incidents = Serve(link);

        var card = Scorecard.Of(incidents, link.Truth);
        Assert.Empty(card.FalseAlarms);
        Assert.All(card.Events, score => Assert.True(
            score is { IsRightlyNamed: true, IsSplit: false },
            string.Join('\n', score.Pieces.Select(piece => $"{piece.Start:T} to {piece.End:T}: {piece.Summary}"))));
        Assert.Contains(incidents, incident => incident.Detected - incident.Start < TimeSpan.FromSeconds(30));
    }

    [Fact]
    public void On_a_large_sampled_link_only_the_flood_raises_an_alarm_from_the_first_second_on()
    {
        var options = new LinkOptions { Seed = 5, Duration = TimeSpan.FromMinutes(2), RecordsPerMinute = 600_000 };
        var when = Timing.Minutes(at: 1.25, length: 0.5);
        var flood = new FloodSpec(FloodVector.Syn, when, Share: 1) { RecordsPerMinute = 1800 };
        var link = new SimulatedLink(options, [flood]);
        var (now, joined) = (0L, options.Start.AddSeconds(75).ToUnixTimeMilliseconds());
        var records = link.Flows().Select(flow => (Arrival: now = Math.Max(now, flow.End), Flow: flow));

        var reports = new FastPathRunner(TestLinks.Settings).Reports(records.Where(record => record.Arrival >= joined));

        Assert.Equal(link.Truth[0].Target, Assert.Single(reports.DistinctBy(report => report.Id)).Target);
    }

    private static Incident[] Serve(SimulatedLink link)
    {
        var settings = TestLinks.Settings with { EnabledMethods = ["hosts"] };
        var flows = link.Flows().ToArray();
        var bins = TestPipeline.Sketch(flows, settings);
        var now = 0L;
        var byMinute = flows
            .Select(flow => (Arrival: now = Math.Max(now, ((flow.End / 1000) + 1) * 1000), Flow: flow))
            .ToLookup(record => (record.Arrival - Lateness) / TestFlows.Minute);
        var hosts = Methods.Create("hosts", settings);
        var warmUp = new WarmUp(settings.WarmUpBins);
        var run = new FastPathRunner(settings);
        var reports = new List<Incident>();
        foreach (var bin in bins)
        {
            reports.AddRange(run.Reports(byMinute[bin.Start / TestFlows.Minute]));
            var ready = warmUp.Pass([bin], inputEnded: false);
            if (ready.Training is { } training)
            {
                hosts.Train(training);
                run.Engine.Train(training);
            }

            foreach (var closed in ready.Bins)
            {
                reports.AddRange(run.Engine.Decide(closed, hosts.Judge(closed)));
            }

            reports.AddRange(run.Engine.EndQuiet(bin.End));
        }

        return [.. reports.GroupBy(report => report.Id).Select(versions => versions.Last())];
    }
}
