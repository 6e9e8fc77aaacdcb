using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// Derives each direction's TCP flags from CICFlowMeter's counts, most of which cover both directions.
/// </summary>
internal sealed class CicFlowMeterTcpFlags(string[] header)
{
    /// <summary>What the columns FIN to ECE really hold in the versions that count the first packet alone.</summary>
    private static readonly TcpControl[] EarlyOrder =
    [
        TcpControl.Rst, TcpControl.Psh, TcpControl.Ece, TcpControl.Syn,
        TcpControl.Ack, TcpControl.Fin, TcpControl.Urg, TcpControl.Cwr,
    ];

    /// <summary>In the order of the flags' bits.</summary>
    private readonly TableColumn[] _counts =
    [
        Find(header, "FIN"), Find(header, "SYN"), Find(header, "RST"), Find(header, "PSH"), Find(header, "ACK"),
        Find(header, "URG"), Find(header, "CWR") is { Exists: true } cwr ? cwr : Find(header, "CWE"),
        Find(header, "ECE"),
    ];

    private readonly TableColumn _backwardResets = LooseColumnMatcher.Find(header, "Bwd RST Flags");

    private readonly bool _isEarly = header.Contains("CWE Flag Count", StringComparer.OrdinalIgnoreCase)
        && LooseColumnMatcher.Find(header, "Tot Fwd Pkts", "Total Fwd Packets").Exists;

    /// <summary>The flows' counts must be set.</summary>
    public void Read(ref RowCells cells, ref Flow forward, ref Flow reply)
    {
        var (seen, repeated) = (TcpControl.None, TcpControl.None);
        for (var bit = 0; bit < _counts.Length; bit++)
        {
            var flag = _isEarly ? EarlyOrder[bit] : (TcpControl)(1 << bit);
            var count = cells.Number(_counts[bit]);
            seen |= count > 0 ? flag : TcpControl.None;
            repeated |= count > 1 ? flag : TcpControl.None;
        }

        var sentOnePacket = forward.Packets == forward.Sampling;
        if (reply.Packets == 0 || _isEarly)
        {
            // The flags of the first packet say nothing about later packets, whose flags stay unknown.
            forward.TcpFlags = reply.Packets == 0 || sentOnePacket ? seen : TcpControl.None;
            return;
        }

        var isLoneSyn = sentOnePacket && (seen & TcpControl.Syn) != 0;
        var wasRefused = _backwardResets.Exists ? cells.Number(_backwardResets) > 0 : isLoneSyn;
        var reset = wasRefused ? seen & TcpControl.Rst : TcpControl.None;
        forward.TcpFlags = isLoneSyn ? TcpControl.Syn : seen & ~reset;
        reply.TcpFlags = (repeated & (TcpControl.Syn | TcpControl.Fin)) | (seen & TcpControl.Ack) | reset;
        forward.TcpFlags &= forward.Bytes > 0 ? forward.TcpFlags : ~TcpControl.Psh;
        reply.TcpFlags |= reply.Bytes > 0 ? seen & TcpControl.Psh : TcpControl.None;
    }

    private static TableColumn Find(string[] header, string flag) =>
        LooseColumnMatcher.Find(header, $"{flag} Flag Count", $"{flag} Flag Cnt");
}
