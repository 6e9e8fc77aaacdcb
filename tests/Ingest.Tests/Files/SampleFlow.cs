using Anomaly.Core;

namespace Anomaly.Ingest.Tests;

/// <summary>The flow that the samples of other tools' formats describe, with only what all of them can say.</summary>
internal static class SampleFlow
{
    /// <summary>2026-04-05 09:30:15.250 UTC.</summary>
    public const long Start = 1_775_381_415_250;

    public static readonly Flow Web = new()
    {
        Start = Start,
        End = Start + 2500,
        Source = Address.Parse("192.0.2.33"),
        Destination = Address.Parse("100.64.3.7"),
        SourcePort = 51_000,
        DestinationPort = 8443,
        Protocol = IpProtocol.Tcp,
        TcpFlags = TcpControl.Syn | TcpControl.Ack,
        Packets = 12,
        Bytes = 3400,
        Sampling = 1,
        Traits = FlowTraits.HasCounts,
    };

    /// <summary>The same flow from a router that names its interfaces and dropped it.</summary>
    public static readonly Flow Dropped = Web with
    {
        Exporter = Address.Parse("192.0.2.1"),
        InputInterface = 5,
        OutputInterface = 9,
        Traits = FlowTraits.HasCounts | FlowTraits.Dropped,
    };

    public static Flow SampledAt(this Flow flow, uint rate) =>
        flow with { Sampling = rate, Packets = flow.Packets * rate, Bytes = flow.Bytes * rate };

    /// <summary>The flows of an input that must give no warning.</summary>
    public static List<Flow> ReadCleanly(string text)
    {
        var (flows, report) = ReadOutcome.Of(text);
        Assert.Empty(report.Warnings);
        return flows;
    }

    public static string RefusalOf(string text) => Assert.Throws<InputException>(() => ReadOutcome.Of(text)).Message;
}
