using Anomaly.Core;

namespace Anomaly.Simulation.Tests;

public sealed class LinkViewFilterTests
{
    private static readonly Timing When = Timing.Minutes(at: 1, length: 2);

    [Fact]
    public void The_inbound_view_is_the_incoming_records_of_the_same_link() => Assert.Equal(
        LinkOf(LinkView.Both).Flows().Where(flow => !flow.Source.IsOwn()), LinkOf(LinkView.Inbound).Flows());

    [Fact]
    public void The_asymmetric_view_lacks_all_that_goes_out_to_about_half_of_the_networks()
    {
        List<Flow> both = [.. LinkOf(LinkView.Both).Flows()];
        List<Flow> seen = [.. LinkOf(LinkView.Asymmetric).Flows()];

        var exported = seen.Where(flow => flow.Source.IsOwn()).Select(flow => flow.DestinationAs).ToHashSet();
        var networks = both.FindAll(flow => flow.Source.IsOwn()).CountDistinct(flow => flow.DestinationAs);
        Assert.Equal(both.Where(flow => !flow.Source.IsOwn() || exported.Contains(flow.DestinationAs)), seen);
        Assert.InRange((double)exported.Count / networks, 0.4, 0.6);
    }

    [Theory]
    [InlineData(LinkView.Both, 0, 0)]
    [InlineData(LinkView.Asymmetric, 3, 11)]
    [InlineData(LinkView.Inbound, 13, 13)]
    public void An_event_is_of_the_kind_other_just_when_its_packets_are_not_exported(LinkView view, int least, int most)
    {
        var outgoing = new FloodSpec(FloodVector.Syn, When, Share: 0.2) { Direction = Direction.Outgoing };
        AnomalySpec[] anomalies =
        [
            .. Enumerable.Range(0, 12).Select(number => outgoing with { SingleSource = number % 2 == 0 }),
            new NetworkScanSpec(ScanProbe.Syn, When, Share: 0.2) { Direction = Direction.Outgoing },
            new FloodSpec(FloodVector.Syn, When, Share: 0.2),
        ];
        var link = LinkOf(view, anomalies);

        var syns = link.Flows().Where(flow => flow.TcpFlags == TcpControl.Syn).ToList();

        Assert.InRange(link.Truth.Count(truth => truth.Kind == IncidentKind.Other), least, most);
        Assert.All(link.Truth, truth =>
            Assert.Equal(truth.Kind != IncidentKind.Other, syns.Exists(flow => flow.IsOf(truth))));
    }

    private static SimulatedLink LinkOf(LinkView view, params AnomalySpec[] anomalies) =>
        new(new LinkOptions { Duration = TimeSpan.FromMinutes(5), View = view }, anomalies);
}
