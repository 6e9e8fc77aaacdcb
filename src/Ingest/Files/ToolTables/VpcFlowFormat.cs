using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>AWS VPC flow logs: with a header line as S3 has them, or without as CloudWatch does.</summary>
internal sealed partial class VpcFlowFormat(FlowWriter output, ReadOptions options)
    : ToolTableFormat<VpcFlowColumns>(output, options)
{
    private const string Unnamed = "unnamed";

    /// <summary>The core fields of the default format, which other fields may precede and follow.</summary>
    private static readonly string[] DefaultFields =
        ["srcaddr", "dstaddr", "srcport", "dstport", "protocol", "packets", "bytes", "start", "end"];

    private static readonly string[] VpcOnlyFields =
        ["log-status", "interface-id", "account-id", "vpc-id", "pkt-srcaddr"];

    public override string Name => "AWS VPC flow log";

    public override bool Recognises(InputContent content) =>
        base.Recognises(content) || (content.FirstLines is [var first, ..] && CustomRecord().IsMatch(first));

    public override bool TryRead(InputContent content, [NotNullWhen(false)] out string? rejection)
    {
        if (base.Recognises(content))
        {
            return base.TryRead(content, out rejection);
        }

        rejection = "the VPC flow log has a custom format and no header; put the names of its fields in the first line";
        return false;
    }

    // A header may be pasted from the log's settings, as "${log-status}", or come from Athena, as "log_status".
    protected override string[] NamesIn(string[] cells) =>
        Array.ConvertAll(cells, cell => cell.Trim('$', '{', '}').Replace('_', '-'));

    protected override VpcFlowColumns? ColumnsOf(string[] names)
    {
        var isOwn = TableColumn.Find(names, VpcOnlyFields).Exists || names.All(IsTrafficField);
        return isOwn && new VpcFlowColumns(names) is { DescribeFlows: true } columns ? columns : null;
    }

    protected override string[]? HeaderFor(string[] record)
    {
        if (!record.Any(cell => cell is "ACCEPT" or "REJECT" or "OK" or "NODATA" or "SKIPDATA"))
        {
            return null;
        }

        for (var at = 0; at + DefaultFields.Length <= record.Length; at++)
        {
            if (MatchesDefaultFields(record[at..(at + DefaultFields.Length)]))
            {
                var header = Array.ConvertAll(record, _ => Unnamed);
                DefaultFields.CopyTo(header, at);

                // The action follows in the default format, also where the first record has none.
                var action = Array.FindIndex(record, cell => cell is "ACCEPT" or "REJECT");
                action = action >= 0 ? action : at + DefaultFields.Length;
                if (action < header.Length)
                {
                    header[action] = "action";
                }

                return header;
            }
        }

        return null;
    }

    protected override void Read(ref RowCells cells, VpcFlowColumns columns)
    {
        var start = cells.Time(columns.Start, Times);
        if (cells.AreValid && !cells.Has(columns.Source) && !cells.Has(columns.Destination))
        {
            // NODATA or SKIPDATA, also in a format that leaves the status out.
            Output.Problems.SkipSilently(SkipReason.NotAFlow);
            return;
        }

        var flow = new Flow
        {
            Start = TimestampParser.ToMilliseconds(start),
            End = TimestampParser.ToMilliseconds(cells.Time(columns.End, Times)),
            Source = cells.Address(columns.Source),
            Destination = cells.Address(columns.Destination),
            SourcePort = cells.Port(columns.SourcePort),
            DestinationPort = cells.Port(columns.DestinationPort),
            Protocol = cells.Protocol(columns.Protocol),
            TcpFlags = cells.Flags(columns.TcpFlags),
            Sampling = Options.Sampling ?? 1,
            Traits = DropStatus.DroppedIf(cells.Text(columns.Action) is "REJECT"),
        };
        flow.SetCounts(cells.Number(columns.Packets), cells.Number(columns.Bytes));

        // AWS reports ACK only with SYN, so a complete connection would look like a SYN flood. Add ACK if the flow has
        // both SYN and FIN, or its mean packet is larger than the largest headers. Neither is true of a probe.
        const int LargestHeaders = 100;
        var isEstablished = flow.TcpFlags.HasFlag(TcpControl.Syn | TcpControl.Fin)
            || flow.Bytes / Math.Max(1, flow.Packets) > LargestHeaders;
        flow.TcpFlags |= flow.TcpFlags != TcpControl.None && isEstablished ? TcpControl.Ack : TcpControl.None;
        if (cells.AreValid)
        {
            Output.Write(flow);
        }
    }

    private static bool IsTrafficField(string name) =>
        DefaultFields.Contains(name)
        || name is Unnamed or "" or "version" or "action" or "tcp-flags" or "type" or "flow-direction";

    private static bool MatchesDefaultFields(string[] cells)
    {
        var numbers = Array.ConvertAll(cells, cell => DecimalParser.TryParseWhole(cell, out var n) ? n : (ulong?)null);
        var hasTimes = numbers[7] >= 1_000_000_000 && numbers[8] >= numbers[7];
        var hasTraffic = Address.TryParse(cells[0], out _) && Address.TryParse(cells[1], out _)
            && numbers[2] <= ushort.MaxValue && numbers[3] <= ushort.MaxValue && numbers[4] <= byte.MaxValue
            && numbers[5] <= numbers[6];
        return hasTimes && (hasTraffic || cells[..7].All(cell => cell == "-"));
    }

    [GeneratedRegex(@"^(?=(.* )?eni-[0-9a-f]+( |$))(.* )?(ACCEPT|REJECT|OK|NODATA|SKIPDATA)( |$)")]
    private static partial Regex CustomRecord();
}
