namespace Anomaly.Core.Tests;

public sealed class FlowBatchTests
{
    private static readonly Flow Example = new()
    {
        Start = 1,
        End = 2,
        Source = Address.FromV4(3),
        Destination = Address.FromV4(4),
        Exporter = Address.FromV4(5),
        Packets = 6,
        Bytes = 7,
        SourceAs = 8,
        DestinationAs = 9,
        Sampling = 10,
        SourcePort = 11,
        DestinationPort = 12,
        Protocol = 13,
        TcpFlags = TcpControl.Ack,
        Traits = FlowTraits.HasCounts,
    };

    [Fact]
    public void A_full_batch_gives_back_each_flow()
    {
        var flows = Enumerable.Range(0, FlowBatch.Capacity).Select(row => Example with { Bytes = row }).ToList();
        var batch = FlowBatch.Rent();

        foreach (var flow in flows)
        {
            Assert.False(batch.IsFull);
            batch.Add(flow);
        }

        Assert.True(batch.IsFull);
        Assert.Equal(flows, batch.Flows.ToArray());
    }

    [Fact]
    public void A_flow_that_is_written_in_place_counts_once_it_is_added()
    {
        var batch = FlowBatch.Rent();

        batch.Next = Example with { Bytes = 0 };
        batch.Next = Example;
        batch.AddNext();

        Assert.Equal([Example], batch.Flows.ToArray());
    }

    [Fact]
    public void A_released_batch_is_rented_again_empty()
    {
        var used = FlowBatch.Rent();
        used.Add(Example);
        used.Release();

        var rented = FlowBatch.Rent();

        Assert.Same(used, rented);
        Assert.Equal(0, rented.Count);
    }
}
