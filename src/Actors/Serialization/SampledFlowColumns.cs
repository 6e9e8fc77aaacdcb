using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Actors.Serialization;

/// <summary>
/// The stored form of sampled flows: one named column for each field. A new field becomes a new column, which older
/// snapshots lack.
/// </summary>
internal sealed class SampledFlowColumns
{
    public long[] Start { get; set; } = [];

    public long[] End { get; set; } = [];

    public Address[] Source { get; set; } = [];

    public Address[] Destination { get; set; } = [];

    public Address[] Exporter { get; set; } = [];

    public long[] Packets { get; set; } = [];

    public long[] Bytes { get; set; } = [];

    public uint[] SourceAs { get; set; } = [];

    public uint[] DestinationAs { get; set; } = [];

    public uint[] Sampling { get; set; } = [];

    public uint[] InputInterface { get; set; } = [];

    public uint[] OutputInterface { get; set; } = [];

    public bool[] MayBeCountedTwice { get; set; } = [];

    public ushort[] SourcePort { get; set; } = [];

    public ushort[] DestinationPort { get; set; } = [];

    public byte[] Protocol { get; set; } = [];

    public byte[] TcpFlags { get; set; } = [];

    public byte[] Traits { get; set; } = [];

    public double[] EstimatedFlows { get; set; } = [];

    public double[] EstimatedPackets { get; set; } = [];

    public double[] EstimatedBytes { get; set; } = [];

    public double[] SeenFlows { get; set; } = [];

    public double[] SeenPackets { get; set; } = [];

    public bool[] Opens { get; set; } = [];

    public static SampledFlowColumns Of(SampledFlow[] flows) => new()
    {
        Start = Array.ConvertAll(flows, each => each.Flow.Start),
        End = Array.ConvertAll(flows, each => each.Flow.End),
        Source = Array.ConvertAll(flows, each => each.Flow.Source),
        Destination = Array.ConvertAll(flows, each => each.Flow.Destination),
        Exporter = Array.ConvertAll(flows, each => each.Flow.Exporter),
        Packets = Array.ConvertAll(flows, each => each.Flow.Packets),
        Bytes = Array.ConvertAll(flows, each => each.Flow.Bytes),
        SourceAs = Array.ConvertAll(flows, each => each.Flow.SourceAs),
        DestinationAs = Array.ConvertAll(flows, each => each.Flow.DestinationAs),
        Sampling = Array.ConvertAll(flows, each => each.Flow.Sampling),
        InputInterface = Array.ConvertAll(flows, each => each.Flow.InputInterface),
        OutputInterface = Array.ConvertAll(flows, each => each.Flow.OutputInterface),
        MayBeCountedTwice = Array.ConvertAll(flows, each => each.Flow.MayBeCountedTwice),
        SourcePort = Array.ConvertAll(flows, each => each.Flow.SourcePort),
        DestinationPort = Array.ConvertAll(flows, each => each.Flow.DestinationPort),
        Protocol = Array.ConvertAll(flows, each => each.Flow.Protocol),
        TcpFlags = Array.ConvertAll(flows, each => (byte)each.Flow.TcpFlags),
        Traits = Array.ConvertAll(flows, each => (byte)each.Flow.Traits),
        EstimatedFlows = Array.ConvertAll(flows, each => each.Tally.Flows),
        EstimatedPackets = Array.ConvertAll(flows, each => each.Tally.Packets),
        EstimatedBytes = Array.ConvertAll(flows, each => each.Tally.Bytes),
        SeenFlows = Array.ConvertAll(flows, each => each.Tally.SeenFlows),
        SeenPackets = Array.ConvertAll(flows, each => each.Tally.SeenPackets),
        Opens = Array.ConvertAll(flows, each => each.Opens),
    };

    public SampledFlow[] ToFlows() =>
        [.. Enumerable.Range(0, Start.Length).Select(row => new SampledFlow(FlowAt(row), TallyAt(row), Opens[row]))];

    private Tally TallyAt(int row) =>
        new(EstimatedFlows[row], EstimatedPackets[row], EstimatedBytes[row], SeenFlows[row], SeenPackets[row]);

    private Flow FlowAt(int row) => new()
    {
        Start = Start[row],
        End = End[row],
        Source = Source[row],
        Destination = Destination[row],
        Exporter = Exporter[row],
        Packets = Packets[row],
        Bytes = Bytes[row],
        SourceAs = SourceAs[row],
        DestinationAs = DestinationAs[row],
        Sampling = Sampling[row],
        InputInterface = InputInterface.ElementAtOrDefault(row),
        OutputInterface = OutputInterface.ElementAtOrDefault(row),
        MayBeCountedTwice = MayBeCountedTwice.ElementAtOrDefault(row),
        SourcePort = SourcePort[row],
        DestinationPort = DestinationPort[row],
        Protocol = Protocol[row],
        TcpFlags = (TcpControl)TcpFlags[row],
        Traits = (FlowTraits)Traits[row],
    };
}
