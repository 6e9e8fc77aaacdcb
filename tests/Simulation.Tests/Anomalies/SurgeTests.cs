using Anomaly.Core;

namespace Anomaly.Simulation.Tests;

public sealed class SurgeTests
{
    [Fact]
    public void In_a_flash_crowd_many_clients_complete_their_handshakes_and_get_answers()
    {
        var link = InjectedFlows.ShortLink with { Sampling = 1 };

        var crowd = new InjectedFlows(new FlashCrowdSpec(InjectedFlows.FourMinutes, Share: 0.4), link);

        var connections = crowd.Sent.FindAll(flow => flow.Protocol == IpProtocol.Tcp);
        Assert.Equal(IncidentKind.FlashCrowd, crowd.Truth.Kind);
        Assert.InRange(crowd.ShareOf(crowd.Flows), 0.28, 0.42);
        Assert.True(crowd.Sent.CountDistinct(flow => flow.Source) > 400);
        Assert.True(connections.ShareWhere(flow => flow.TcpFlags.HasFlag(TcpControl.Syn | TcpControl.Ack)) > 0.95);
        Assert.True(crowd.Replies.Sum(flow => flow.Bytes) > 3 * crowd.Sent.Sum(flow => flow.Bytes));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1000)]
    public void A_heavy_flow_is_a_few_records_of_great_volume(uint sampling)
    {
        var link = InjectedFlows.ShortLink with { Sampling = sampling };

        var transfer = new InjectedFlows(new HeavyFlowSpec(InjectedFlows.FourMinutes, Share: 0.5), link);

        Assert.Equal(IncidentKind.HeavyFlow, transfer.Truth.Kind);
        Assert.InRange(transfer.Sent.Count, 4, 5);
        Assert.InRange(transfer.Sent.Sum(flow => flow.Bytes) * 8 / 240.0, 190e6, 400e6);
        var acks = (double)transfer.Replies.Sum(flow => flow.Packets);
        Assert.InRange(acks / transfer.Sent.Sum(flow => flow.Packets), 0.45, 0.55);
    }
}
