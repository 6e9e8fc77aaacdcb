using Anomaly.Core;
using Anomaly.Detectors.Inputs;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis.Scans;

/// <summary>Names a scan's technique.</summary>
internal static class ScanVectorClassifier
{
    private const TcpControl Xmas = TcpControl.Fin | TcpControl.Psh | TcpControl.Urg;

    public static string Of(FlowSet probes, InputProfile input) =>
        probes.TallyBy((in flow) => Of(flow, input)).MaxBy(each => each.Value.Flows).Key;

    public static string Of(in SampledFlow probe, InputProfile input) => probe.Class switch
    {
        TrafficClass.Syn => "syn-scan",
        TrafficClass.Ack => "ack-scan",
        TrafficClass.Icmp => "icmp-sweep",
        TrafficClass.Udp or TrafficClass.Reflected => "udp-scan",
        TrafficClass.OtherProtocol => probe.Flow.Protocol == IpProtocol.Sctp ? "sctp-scan" : "protocol-scan",
        _ => probe.Flow.TcpFlags switch
        {
            TcpControl.None when input.Flags != FlagMeaning.Absent => "null-scan",
            TcpControl.Fin => "fin-scan",
            TcpControl.Fin | TcpControl.Ack => "maimon-scan",
            Xmas => "xmas-scan",
            _ => "tcp-scan",
        },
    };
}
