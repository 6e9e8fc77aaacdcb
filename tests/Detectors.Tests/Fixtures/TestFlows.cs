using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Tests;

/// <summary>Flows made by hand.</summary>
internal static class TestFlows
{
    public const long Minute = 60_000;

    public static Address Victim { get; } = Address.Parse("192.0.2.1");

    /// <summary>A single SYN to the victim. Each number gives another source address.</summary>
    public static Flow Syn(int number, long time = 0) => new()
    {
        Start = time,
        End = time,
        Source = Address.FromV4(0x0B00_0000 + (uint)number),
        Destination = Victim,
        SourcePort = 40_000,
        DestinationPort = 80,
        Protocol = IpProtocol.Tcp,
        TcpFlags = TcpControl.Syn,
        Packets = 1,
        Bytes = 40,
        Sampling = 1,
        Traits = FlowTraits.HasCounts,
    };

    public static IEnumerable<Flow> Syns(int count, int first = 0, long time = 0) =>
        Enumerable.Range(first, count).Select(number => Syn(number, time));

    /// <summary>Three minutes of 50,000 packets/s at 1:1000 from forged sources, spread over the target.</summary>
    /// <param name="minute">Counted from the start of the simulated links.</param>
    public static IEnumerable<Flow> UdpFlood(Prefix target, int minute)
    {
        var random = new Random(target.GetHashCode());
        var start = TestLinks.Options.Start.AddMinutes(minute).ToUnixTimeMilliseconds();
        UInt128 HostBits() => new UInt128((ulong)random.NextInt64(), (ulong)random.NextInt64());
        return Enumerable.Range(0, 9000).Select(number => Syn(random.Next(1 << 24), start + (20 * number)) with
        {
            Destination = Address.FromBits(target.First.Bits | (HostBits() & (target.Last.Bits - target.First.Bits))),
            SourcePort = (ushort)random.Next(50_000, 65_000),
            Protocol = IpProtocol.Udp,
            TcpFlags = TcpControl.None,
            Sampling = 1000,
            Packets = 1000,
            Bytes = 1_200_000,
        });
    }

    public static Flow Reversed(Flow flow) => flow with
    {
        Source = flow.Destination,
        Destination = flow.Source,
        SourcePort = flow.DestinationPort,
        DestinationPort = flow.SourcePort,
    };

    public static Flow WithoutCounts(Flow flow) => flow with { Packets = 0, Bytes = 0, Traits = FlowTraits.None };

    public static SampledFlow[] AsSample(IEnumerable<Flow> flows, long binStart = 0) =>
        [.. flows.Select(flow => SampledFlow.Of(flow, binStart, binStart + Minute, copies: 1, inverseProbability: 1))];
}
