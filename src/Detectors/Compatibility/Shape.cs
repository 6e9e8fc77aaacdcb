namespace Anomaly.Detectors.Summaries;

/// <summary>The released name of <see cref="TrafficClass"/>, with the same values.</summary>
[Obsolete("Traffic classes are an internal detail of detection.")]
public enum Shape : byte
{
    Session = TrafficClass.Session,
    Syn = TrafficClass.Syn,
    SynAck = TrafficClass.SynAck,
    Rst = TrafficClass.Rst,
    Ack = TrafficClass.Ack,
    OddFlags = TrafficClass.OddFlags,
    Reflected = TrafficClass.Reflected,
    Udp = TrafficClass.Udp,
    Fragment = TrafficClass.Fragment,
    Icmp = TrafficClass.Icmp,
    OtherProtocol = TrafficClass.OtherProtocol,
}
