using Anomaly.Core;

namespace Anomaly.Simulation.Tests;

public sealed class SimulatedExporterTests
{
    private const TcpControl WholeConnection = TcpControl.Syn | TcpControl.Ack | TcpControl.Psh | TcpControl.Fin;

    private static readonly Endpoint Client = new(Address.Parse("100.64.9.9"), 40_000);
    private static readonly Endpoint Server = new(Address.Parse("198.51.100.1"), 443);
    private static readonly long Start = new LinkOptions().Period.Start;

    [Fact]
    public void Unsampled_a_connection_is_two_records_with_all_packets_and_flags()
    {
        var flows = Export(sampling: 1, connections: 1, new Transfer(Start, Duration: 500, Packets: 30, 1000));

        Assert.Equal([(Client.Address, 10L), (Server.Address, 20L)], flows.Select(flow => (flow.Source, flow.Packets)));
        Assert.Equal(60 + (18 * 1000) + 52, flows[1].Bytes);
        Assert.All(flows, flow => Assert.Equal(WholeConnection, flow.TcpFlags));
    }

    [Fact]
    public void A_long_connection_is_cut_at_the_active_timeout_and_loses_no_packet()
    {
        var transfer = new Transfer(Start, Duration: 150 * Period.Second, Packets: 90_000, 1000);

        var flows = Export(sampling: 1, connections: 1, transfer).FindAll(flow => flow.Source == Server.Address);

        Assert.Equal([60, 60, 30], flows.Select(flow => Math.Round((flow.End - flow.Start) / 1000.0)));
        Assert.Equal([true, false, false], flows.Select(flow => flow.TcpFlags.HasFlag(TcpControl.Syn)));
        Assert.Equal([false, false, true], flows.Select(flow => flow.TcpFlags.HasFlag(TcpControl.Fin)));
        Assert.Equal(60_000, flows.Sum(flow => flow.Packets));
    }

    [Fact]
    public void A_pause_beyond_the_inactive_timeout_starts_a_new_record()
    {
        var flows = Export(sampling: 1, connections: 1, new Transfer(Start, 4 * Period.Minute, Packets: 15, 1000));

        Assert.Equal(15, flows.Count);
    }

    [Theory]
    [InlineData(2, 1000, 30)]
    [InlineData(100, 500, 3000)]
    [InlineData(100, 50, 300_000)]
    [InlineData(4096, 2_000_000, 30)]
    public void Sampled_counts_estimate_the_real_packets(uint sampling, int connections, int packets)
    {
        var flows = Export(sampling, connections, new Transfer(Start, 100 * Period.Second, packets, 1000));

        Assert.InRange(flows.Sum(flow => flow.Packets) / ((double)connections * packets), 0.97, 1.03);
    }

    [Fact]
    public void Sampling_hides_most_small_flows_and_shows_the_flags_of_single_packets()
    {
        var flows = Export(sampling: 1000, connections: 500_000, new Transfer(Start, 500, Packets: 30, 1000));

        // The client sends 10 packets and the server 20; the first of each is a SYN.
        var expectedRecords = 500_000 * (2 - Math.Pow(0.999, 10) - Math.Pow(0.999, 20));
        Assert.InRange(flows.Count / expectedRecords, 0.97, 1.03);
        Assert.InRange(flows.Count(flow => flow.TcpFlags == TcpControl.Syn), 430, 570);
        Assert.InRange(flows.Count(flow => flow.TcpFlags == (TcpControl.Syn | TcpControl.Ack)), 430, 570);
        Assert.True(flows.ShareWhere(flow => flow.TcpFlags == TcpControl.Ack) > 0.6);
    }

    private static List<Flow> Export(uint sampling, int connections, Transfer transfer)
    {
        var exporter = new SimulatedExporter(new LinkOptions { Sampling = sampling }, outages: []);
        var connection = Conversation.Tcp(Client, Server, transfer);
        exporter.ObserveMany(connections, transfer.Packets, _ => connection, new Prng(1));
        var seconds = new Period(Start, Start + Period.Hour).Split(Period.Second);
        return [.. seconds.SelectMany(second => exporter.Queue.Take(second.Start))];
    }
}
