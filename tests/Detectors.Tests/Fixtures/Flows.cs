using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Tests;

/// <summary>Flows made by hand.</summary>
internal static class Flows
{
    public const long Minute = 60_000;

    public static Address Victim { get; } = Address.Parse("192.0.2.1");

    /// <summary>A lone SYN to the victim, from a source that differs with the number.</summary>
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
