using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;
using Anomaly.Simulation;

namespace Anomaly.Actors.Tests;

internal static class ActorTestData
{
    public const long Minute = 60_000;

    public static DetectionSettings Settings { get; } = new() { Networks = SimulatedLink.Networks };

    public static Address Victim { get; } = Address.Parse("2001:db8::1");

    /// <summary>One SYN from each source, within the first minute, with a value in every field.</summary>
    public static Flow[] Flood(int count) => [.. Enumerable.Range(0, count).Select(Syn)];

    public static FlowBatch BatchOf(IEnumerable<Flow> flows)
    {
        var batch = FlowBatch.Rent();
        foreach (var flow in flows)
        {
            batch.Add(flow);
        }

        return batch;
    }

    public static BinSummary[] FloodSummary(int count = 500)
    {
        var summarizer = new Summarizer(Settings.Bin);
        foreach (var batch in FlowBatch.Of(Flood(count)))
        {
            summarizer.Add(batch);
        }

        return summarizer.CloseBefore(long.MaxValue);
    }

    public static BinSketch FloodSketch() => new Sketcher(Settings).Sketch(FloodSummary()).Single();

    private static Flow Syn(int number) => new()
    {
        Start = 1 + number,
        End = 2 + number,
        Source = new Address(0x2001_0db8_ffff_0000, (ulong)number),
        Destination = Victim,
        Exporter = Address.Parse("192.0.2.9"),
        Packets = 1000,
        Bytes = 60_000,
        SourceAs = 64_500,
        DestinationAs = 64_501,
        Sampling = 1000,
        SourcePort = 40_000,
        DestinationPort = 80,
        Protocol = IpProtocol.Tcp,
        TcpFlags = TcpControl.Syn,
        Traits = FlowTraits.HasCounts,
    };
}
