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
        Assert.Equal(flows, Enumerable.Range(0, batch.Count).Select(row => batch[row]));
    }

    [Fact]
    public void Each_column_is_its_own_field()
    {
        var batch = FlowBatch.Rent();
        batch.Resize(1);

        batch.Start.Fill(Example.Start);
        batch.End.Fill(Example.End);
        batch.Source.Fill(Example.Source);
        batch.Destination.Fill(Example.Destination);
        batch.Exporter.Fill(Example.Exporter);
        batch.Packets.Fill(Example.Packets);
        batch.Bytes.Fill(Example.Bytes);
        batch.SourceAs.Fill(Example.SourceAs);
        batch.DestinationAs.Fill(Example.DestinationAs);
        batch.Sampling.Fill(Example.Sampling);
        batch.SourcePort.Fill(Example.SourcePort);
        batch.DestinationPort.Fill(Example.DestinationPort);
        batch.Protocol.Fill(Example.Protocol);
        batch.TcpFlags.Fill(Example.TcpFlags);
        batch.Traits.Fill(Example.Traits);

        Assert.Equal(Example, batch[0]);
        Assert.Equal(1, batch.Start.Length);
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

    [Theory]
    [InlineData(-1)]
    [InlineData(FlowBatch.Capacity + 1)]
    public void Refuses_a_size_that_it_cannot_hold(int count) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => FlowBatch.Rent().Resize(count));
}
