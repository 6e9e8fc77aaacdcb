using Anomaly.Core;
using Anomaly.Detectors.Alarms;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;
using Anomaly.Detectors.Voting;
using static Anomaly.Detectors.Tests.SampledLink;

namespace Anomaly.Detectors.Tests;

#pragma warning disable CS0618 // These tests are written as a program against the release would be.
public sealed class CompatibilityTests
{
    [Fact]
    public void The_released_fast_path_still_reports_a_flood()
    {
        var flood = new SampledLink(minutes: 0).Packets(at: 0, minutes: 0.1, packetRate: 200_000, size: 44, change:
            flow => flow with { Protocol = IpProtocol.Tcp, TcpFlags = TcpControl.Syn });
        var (lookout, jury, incidents) = (new Lookout(Settings), new Jury("all", Settings), new List<Incident>());

        foreach (var tick in flood.Both.OrderBy(flow => flow.End).GroupBy(flow => flow.End / 100))
        {
            FlowBatch.Of(tick).ToList().ForEach(lookout.Add);
            incidents.AddRange(lookout.Take(100 * (tick.Key + 1)) is { } glance ? jury.Decide(glance) : []);
        }

        Assert.Equal(Prefix.Host(Victim), Assert.Single(incidents.DistinctBy(incident => incident.Id)).Target);
    }

    [Fact]
    public void The_released_enums_name_the_same_values()
    {
        var (_, shape) = new TrafficKey(Prefix.Host(Victim), Shape.Syn) with { Shape = Shape.Icmp };
        var vote = new Vote("hosts", 2, 1);

        Assert.Equal(Shape.Icmp, shape);
        Assert.Equal(Enum.GetNames<TrafficClass>(), Enum.GetNames<Shape>());
        Assert.Equal(Suspect.Link(vote), new Suspect(Role.Link, null, vote));
    }
}
