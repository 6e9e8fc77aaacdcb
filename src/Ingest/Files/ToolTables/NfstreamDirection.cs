using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>The columns that NFStream writes for one direction of a conversation.</summary>
/// <param name="prefix">src2dst, dst2src or bidirectional.</param>
internal sealed class NfstreamDirection(string[] header, string prefix)
{
    /// <summary>In the order of their bits.</summary>
    private static readonly string[] FlagNames = ["fin", "syn", "rst", "psh", "ack", "urg", "ece", "cwr"];

    /// <summary>The packets with each flag, which NFStream counts only with statistical_analysis=True.</summary>
    private readonly TableColumn[] _flagCounts =
        Array.ConvertAll(FlagNames, flag => LooseColumnMatcher.Find(header, $"{prefix}_{flag}_packets"));

    private readonly TableColumn _end =
        LooseColumnMatcher.Find(header, $"{prefix}_last_seen_ms", "bidirectional_last_seen_ms");

    public TableColumn Start { get; } =
        LooseColumnMatcher.Find(header, $"{prefix}_first_seen_ms", "bidirectional_first_seen_ms");

    public TableColumn Packets { get; } = LooseColumnMatcher.Find(header, $"{prefix}_packets");

    public TableColumn Bytes { get; } = LooseColumnMatcher.Find(header, $"{prefix}_bytes");

    public bool HasCounts => Packets.Exists || Bytes.Exists;

    public void ReadTimes(ref Flow flow, ref RowCells cells, TimestampParser times)
    {
        flow.Start = TimestampParser.ToMilliseconds(cells.Time(Start, times));
        flow.End = cells.Has(_end) ? TimestampParser.ToMilliseconds(cells.Time(_end, times)) : flow.Start;
    }

    public void ReadCounts(ref Flow flow, ref RowCells cells)
    {
        flow.SetCounts(cells.Number(Packets), cells.Number(Bytes));
        for (var bit = 0; bit < _flagCounts.Length; bit++)
        {
            flow.TcpFlags |= cells.Number(_flagCounts[bit]) > 0 ? (TcpControl)(1 << bit) : TcpControl.None;
        }
    }
}
