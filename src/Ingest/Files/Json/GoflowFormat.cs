using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>The JSON of goflow2, with the keys of version 2 or of version 1. Its counts are not yet scaled.</summary>
internal sealed class GoflowFormat(FlowWriter output, ReadOptions options) : JsonLinesFormat(Keys, output.Problems)
{
    private static readonly string[] Keys =
    [
        "type", "proto", "packets", "bytes",
        "time_flow_start_ns", "time_flow_end_ns", "time_received_ns", "sampler_address", "sampling_rate",
        "src_addr", "dst_addr", "src_port", "dst_port", "src_as", "dst_as", "tcp_flags", "icmp_type", "icmp_code",
        "TimeFlowStartMs", "TimeFlowEndMs", "TimeFlowStart", "TimeFlowEnd", "TimeReceived", "SamplerAddress",
        "SamplingRate", "SrcAddr", "DstAddr", "SrcPort", "DstPort", "SrcAS", "DstAS", "TCPFlags",
        "IcmpType", "IcmpCode",
    ];

    private static readonly TableColumn Type = TableColumn.Find(Keys, "type");
    private static readonly TableColumn Protocol = TableColumn.Find(Keys, "proto");
    private static readonly TableColumn Packets = TableColumn.Find(Keys, "packets");
    private static readonly TableColumn Bytes = TableColumn.Find(Keys, "bytes");
    private static readonly TableColumn[] Start =
        ColumnsNamed("time_flow_start_ns", "TimeFlowStartMs", "TimeFlowStart");
    private static readonly TableColumn[] End = ColumnsNamed("time_flow_end_ns", "TimeFlowEndMs", "TimeFlowEnd");
    private static readonly TableColumn[] Received = ColumnsNamed("time_received_ns", "TimeReceived");
    private static readonly TableColumn[] Exporter = ColumnsNamed("sampler_address", "SamplerAddress");
    private static readonly TableColumn[] Rate = ColumnsNamed("sampling_rate", "SamplingRate");
    private static readonly TableColumn[] Source = ColumnsNamed("src_addr", "SrcAddr");
    private static readonly TableColumn[] Destination = ColumnsNamed("dst_addr", "DstAddr");
    private static readonly TableColumn[] SourcePort = ColumnsNamed("src_port", "SrcPort");
    private static readonly TableColumn[] DestinationPort = ColumnsNamed("dst_port", "DstPort");
    private static readonly TableColumn[] SourceAs = ColumnsNamed("src_as", "SrcAS");
    private static readonly TableColumn[] DestinationAs = ColumnsNamed("dst_as", "DstAS");
    private static readonly TableColumn[] TcpFlags = ColumnsNamed("tcp_flags", "TCPFlags");
    private static readonly TableColumn[] IcmpType = ColumnsNamed("icmp_type", "IcmpType");
    private static readonly TableColumn[] IcmpCode = ColumnsNamed("icmp_code", "IcmpCode");

    private readonly TimestampParser _times = new(options.TimeZone);

    public override string Name => "goflow2 JSON";

    protected override bool MatchesFormat(RowCells cells) =>
        cells.Has(FirstPresent(cells, Source))
        && (cells.Has(FirstPresent(cells, Start)) || cells.Has(FirstPresent(cells, Received)));

    protected override void Read(ref RowCells cells)
    {
        // Samples of frames that are not IP have empty addresses.
        if (!cells.Has(FirstPresent(cells, Source)) && !cells.Has(FirstPresent(cells, Destination)) && cells.Has(Type))
        {
            output.Problems.SkipSilently(SkipReason.NotAFlow);
            return;
        }

        var flow = ReadEndpoints(ref cells);
        var end = TimeOf(ref cells, End);
        var start = TimeOf(ref cells, Start) ?? end ?? cells.Time(FirstPresent(cells, Received), _times);
        flow.Start = TimestampParser.ToMilliseconds(start);
        flow.End = TimestampParser.ToMilliseconds(end ?? start);
        flow.Sampling = options.SamplingOf(flow.Exporter) ?? Math.Max(1, Number(ref cells, Rate));
        var isPacketSample = cells.Text(Type) is "SFLOW_5" or "1";
        flow.SetCounts(cells.Number(Packets) ?? (isPacketSample ? 1 : null), cells.Number(Bytes));
        if (cells.AreValid)
        {
            output.Write(flow);
        }
    }

    private static TableColumn[] ColumnsNamed(params string[] names) =>
        Array.ConvertAll(names, name => TableColumn.Find(Keys, name));

    private static uint Number(ref RowCells cells, TableColumn[] key) =>
        (uint)(cells.Number(FirstPresent(cells, key), uint.MaxValue) ?? 0);

    private static Flow ReadEndpoints(ref RowCells cells)
    {
        var flow = new Flow
        {
            Source = cells.Address(FirstPresent(cells, Source)),
            Destination = cells.Address(FirstPresent(cells, Destination)),
            SourcePort = cells.Port(FirstPresent(cells, SourcePort)),
            DestinationPort = cells.Port(FirstPresent(cells, DestinationPort)),
            Protocol = cells.Protocol(Protocol),
            TcpFlags = (TcpControl)Number(ref cells, TcpFlags),
            SourceAs = Number(ref cells, SourceAs),
            DestinationAs = Number(ref cells, DestinationAs),
            Exporter = Address.TryParse(cells.Text(FirstPresent(cells, Exporter)), out var exporter)
                ? exporter
                : default,
        };
        if (IpProtocol.IsIcmp(flow.Protocol))
        {
            var stated = IcmpPort.Of((byte)Number(ref cells, IcmpType), (byte)Number(ref cells, IcmpCode));
            flow.DestinationPort = stated != 0 ? stated : IcmpPort.FromPorts(flow.SourcePort, flow.DestinationPort);
            flow.SourcePort = 0;
        }

        return flow;
    }

    /// <summary>Null when absent or zero, which is what goflow2 writes for a time that the exporter left out.</summary>
    private long? TimeOf(ref RowCells cells, TableColumn[] key)
    {
        var column = FirstPresent(cells, key);
        return cells.Text(column) is "" or "0" ? null : cells.Time(column, _times);
    }
}
