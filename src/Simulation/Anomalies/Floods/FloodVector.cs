namespace Anomaly.Simulation;

public enum FloodVector
{
    Syn,
    Ack,

    /// <summary>Web servers answer SYNs that have the victim's spoofed address.</summary>
    SynAckReflection,
    Rst,

    /// <summary>UDP to one port.</summary>
    Udp,
    UdpRandomPorts,
    Icmp,

    /// <summary>UDP fragments, which carry no ports.</summary>
    Fragments,
    DnsAmplification,
    NtpAmplification,
    SsdpAmplification,
    MemcachedAmplification,
    CldapAmplification,
    SnmpAmplification,
    ChargenAmplification,

    /// <summary>Large answers from one unprivileged port, which differs from flood to flood.</summary>
    UnknownAmplification,
}
