using Anomaly.Core;
using static Anomaly.Ingest.Tests.BigEndianBytes;
using static Anomaly.Ingest.Tests.NfdumpFileBuilder;

namespace Anomaly.Ingest.Tests;

public sealed class NfdumpInterfaceTests
{
    private static readonly byte[] Addresses = Join(Stored("192.0.2.33"), Stored("100.64.3.7"));

    [Theory]
    [InlineData(1, 64, 2, false)]
    [InlineData(1, 130, 0, true)]
    [InlineData(1, 0, 3, true)]
    [InlineData(2, 64, 2, false)]
    [InlineData(2, 130, 0, true)]
    [InlineData(2, 0, 3, true)]
    public void Interfaces_and_drops_are_read(int layout, byte status, byte firewallEvent, bool isDropped)
    {
        var firewall = Join(Little(Start, 8), new byte[6], [firewallEvent, 0]);
        var records = layout == 1 ? CommonRecord(status, firewall) : ElementRecord(status, firewall);

        var flow = Assert.Single(ReadOutcome.Of(File(layout, "none", records)).Flows);

        Assert.Equal((5u, 9u, isDropped), (flow.InputInterface, flow.OutputInterface, flow.Has(FlowTraits.Dropped)));
    }

    private static byte[] CommonRecord(byte status, byte[] firewall) => Join(
        Part(2, [3, 0, 24, 0], [4, 0, 37, 0, 0, 0, 0, 0]),
        Part(
            10, [0, 9, 3, 0], new byte[12], [status, 0, 17, 0], new byte[8], Addresses, Little(1, 4), Little(60, 4),
            Little(5, 2), Little(9, 2), firewall, new byte[4]));

    private static byte[] ElementRecord(byte status, byte[] firewall) => Part(
        11,
        [4, 0, 0, 0, 0, 0, 0, 10],
        Part(1, new byte[24], Little(1, 8), Little(60, 8), new byte[4], [17, 0, status, 0]),
        Part(2, Addresses),
        Part(4, Little(5, 4), Little(9, 4), new byte[8]),
        Part(19, firewall));
}
