using System.Globalization;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Suricata's EVE log: its bidirectional "flow" events, or its one-way "netflow" events.</summary>
internal sealed class SuricataFormat(FlowWriter output, ReadOptions options) : JsonLinesFormat(Keys, output.Problems)
{
    private static readonly string[] Keys =
    [
        "event_type", "timestamp", "src_ip", "src_port", "dest_ip", "dest_port", "proto", "icmp_type", "icmp_code",
        "flow.start", "flow.end", "flow.pkts_toserver", "flow.bytes_toserver", "tcp.tcp_flags_ts",
        "flow.pkts_toclient", "flow.bytes_toclient", "tcp.tcp_flags_tc",
        "netflow.start", "netflow.end", "netflow.pkts", "netflow.bytes", "tcp.tcp_flags",
    ];

    private static readonly TableColumn EventType = Key("event_type");
    private static readonly TableColumn Timestamp = Key("timestamp");
    private static readonly TableColumn Source = Key("src_ip");
    private static readonly TableColumn SourcePort = Key("src_port");
    private static readonly TableColumn Destination = Key("dest_ip");
    private static readonly TableColumn DestinationPort = Key("dest_port");
    private static readonly TableColumn Protocol = Key("proto");
    private static readonly TableColumn IcmpType = Key("icmp_type");
    private static readonly TableColumn IcmpCode = Key("icmp_code");

    private static readonly DirectionKeys ToServer = new("flow", "pkts_toserver", "bytes_toserver", "tcp_flags_ts");
    private static readonly DirectionKeys ToClient = new("flow", "pkts_toclient", "bytes_toclient", "tcp_flags_tc");
    private static readonly DirectionKeys OneWay = new("netflow", "pkts", "bytes", "tcp_flags");

    private readonly TimestampParser _times = new(options.TimeZone);

    /// <summary>
    /// A log with both kinds of event reports all traffic twice, so the kind that comes first is used.
    /// </summary>
    private DirectionKeys? _forward;

    public override string Name => "Suricata EVE";

    protected override bool MatchesFormat(RowCells cells) => cells.Has(EventType) && cells.Has(Timestamp);

    protected override void Read(ref RowCells cells)
    {
        var direction = cells.Text(EventType) switch
        {
            "flow" => ToServer,
            "netflow" => OneWay,
            _ => null,
        };
        if (direction is null || direction != (_forward ??= direction))
        {
            output.Problems.SkipSilently(SkipReason.NotAFlow);
            return;
        }

        var forward = ReadEndpoints(ref cells, direction);
        var reply = ReplyFlow.To(forward);
        direction.ReadInto(ref forward, ref cells);
        ToClient.ReadInto(ref reply, ref cells);
        if (cells.AreValid && reply.Packets > 0)
        {
            output.Write(forward, reply);
        }
        else if (cells.AreValid)
        {
            output.Write(forward);
        }
    }

    private static TableColumn Key(string name) => TableColumn.Find(Keys, name);

    private Flow ReadEndpoints(ref RowCells cells, DirectionKeys direction)
    {
        var flow = new Flow
        {
            Start = TimestampParser.ToMilliseconds(cells.Time(direction.Start, _times)),
            End = TimestampParser.ToMilliseconds(
                cells.Time(cells.Has(direction.End) ? direction.End : direction.Start, _times)),
            Source = cells.Address(Source),
            Destination = cells.Address(Destination),
            SourcePort = cells.Port(SourcePort),
            DestinationPort = cells.Port(DestinationPort),
            Protocol = cells.Protocol(Protocol),
            Sampling = options.Sampling ?? 1,
        };
        if (IpProtocol.IsIcmp(flow.Protocol))
        {
            flow.SourcePort = 0;
            flow.DestinationPort = IcmpPort.Of((byte)cells.Port(IcmpType), (byte)cells.Port(IcmpCode));
        }

        return flow;
    }

    /// <summary>The keys that hold the values of one direction.</summary>
    private sealed class DirectionKeys(string section, string packets, string bytes, string flags)
    {
        private readonly TableColumn _packets = Key($"{section}.{packets}");
        private readonly TableColumn _bytes = Key($"{section}.{bytes}");
        private readonly TableColumn _flags = Key($"tcp.{flags}");

        public TableColumn Start { get; } = Key($"{section}.start");

        public TableColumn End { get; } = Key($"{section}.end");

        public void ReadInto(ref Flow flow, ref RowCells cells)
        {
            flow.SetCounts(cells.Number(_packets), cells.Number(_bytes));
            var hasFlags = byte.TryParse(cells.Text(_flags), NumberStyles.AllowHexSpecifier, null, out var bits);
            flow.TcpFlags = hasFlags ? (TcpControl)bits : TcpControl.None;
        }
    }
}
