using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Inputs;

/// <summary>How well the input shows the reverse direction of connections.</summary>
internal enum ReplyVisibility
{
    /// <summary>There was no connection to measure it by.</summary>
    Unknown,
    None,
    Partial,
    Full,
}

/// <summary>What the TCP flags of a record mean.</summary>
internal enum FlagMeaning
{
    /// <summary>The flags of all packets, combined.</summary>
    Cumulative,

    FirstPacket,
    Absent,
}

/// <summary>
/// What an input can show: replies, TCP flags and background scans. Rules do not treat the absence of something as
/// evidence if the input cannot show it.
/// </summary>
internal sealed record InputProfile
{
    private const double LeastFullShare = 0.8;
    private const double LeastPartialShare = 0.15;

    /// <summary>A lone SYN is at most this large, and is repeated at most this often within one record.</summary>
    private const int LargestSyn = 80;

    private const int MostSyns = 3;

    /// <summary>The share of the connections whose other direction is exported too; null while unknown.</summary>
    public double? ReplyShare { get; init; }

    public FlagMeaning Flags { get; init; }

    /// <summary>Whether external hosts probe the link all the time, as on every link to the internet.</summary>
    public bool IsExposed { get; init; }

    public ReplyVisibility Replies() => ReplyShare switch
    {
        null => ReplyVisibility.Unknown,
        >= LeastFullShare => ReplyVisibility.Full,
        >= LeastPartialShare => ReplyVisibility.Partial,
        _ => ReplyVisibility.None,
    };

    /// <summary>Whether a record is a whole connection although it has only handshake flags.</summary>
    public bool HidesConnection(in Flow flow) =>
        Flags == FlagMeaning.FirstPacket
        && TrafficClasses.Of(flow) is TrafficClass.Syn or TrafficClass.SynAck
        && (flow.Packets > MostSyns * flow.Sampling
            || (flow.Packets > flow.Sampling && flow.Bytes > LargestSyn * flow.Packets));

    public Flow Corrected(in Flow flow) =>
        HidesConnection(flow) ? flow with { TcpFlags = flow.TcpFlags | TcpControl.Psh | TcpControl.Ack } : flow;

    /// <summary>Messages for the operator about the input's limitations.</summary>
    public IEnumerable<string> Limitations()
    {
        if (Replies() is ReplyVisibility.None or ReplyVisibility.Partial)
        {
            yield return $"the input shows the other direction of {Units.Percent(ReplyShare ?? 0)} of the connections,"
                + " so a flood that only missing replies would prove is reported as in doubt";
        }

        if (Flags == FlagMeaning.FirstPacket)
        {
            yield return "the input has the TCP flags of each flow's first packet only,"
                + " so a SYN is taken as unanswered only in a flow of a few small packets";
        }
        else if (Flags == FlagMeaning.Absent)
        {
            yield return "the input has no TCP flags, so TCP floods and scans are recognized only by their sizes";
        }
    }
}
