namespace Anomaly.Ingest;

/// <summary>The information elements that are read, by IANA's names and numbers. NetFlow v9 shares them.</summary>
internal enum InformationElement
{
    Unused = 0,
    OctetDeltaCount = 1,
    PacketDeltaCount = 2,
    ProtocolIdentifier = 4,
    TcpControlBits = 6,
    SourceTransportPort = 7,
    SourceIpv4Address = 8,
    IngressInterface = 10,
    DestinationTransportPort = 11,
    DestinationIpv4Address = 12,
    EgressInterface = 14,
    BgpSourceAsNumber = 16,
    BgpDestinationAsNumber = 17,
    FlowEndSysUpTime = 21,
    FlowStartSysUpTime = 22,
    PostOctetDeltaCount = 23,
    PostPacketDeltaCount = 24,
    SourceIpv6Address = 27,
    DestinationIpv6Address = 28,
    IcmpTypeCodeIpv4 = 32,
    SamplingInterval = 34,
    SamplerId = 48,
    SamplerRandomInterval = 50,
    FlowDirection = 61,
    InterfaceName = 82,
    InterfaceDescription = 83,
    OctetTotalCount = 85,
    PacketTotalCount = 86,
    ForwardingStatus = 89,
    Layer2PacketSectionData = 104,
    IcmpTypeCodeIpv6 = 139,
    TemplateId = 145,
    FlowId = 148,
    FlowStartSeconds = 150,
    FlowEndSeconds = 151,
    FlowStartMilliseconds = 152,
    FlowEndMilliseconds = 153,
    FlowStartMicroseconds = 154,
    FlowEndMicroseconds = 155,
    FlowStartNanoseconds = 156,
    FlowEndNanoseconds = 157,
    FlowStartDeltaMicroseconds = 158,
    FlowEndDeltaMicroseconds = 159,
    SystemInitTimeMilliseconds = 160,
    FlowDurationMilliseconds = 161,
    FlowDurationMicroseconds = 162,
    IcmpTypeIpv4 = 176,
    IcmpCodeIpv4 = 177,
    IcmpTypeIpv6 = 178,
    IcmpCodeIpv6 = 179,
    InitiatorOctets = 231,
    ResponderOctets = 232,
    FirewallEvent = 233,
    InitiatorPackets = 298,
    ResponderPackets = 299,
    SelectorId = 302,
    SamplingPacketInterval = 305,
    SamplingPacketSpace = 306,
    SamplingTimeInterval = 307,
    SamplingTimeSpace = 308,
    SamplingSize = 309,
    SamplingPopulation = 310,
    SamplingProbability = 311,
    DataLinkFrameSize = 312,
    IpHeaderPacketSection = 313,
    DataLinkFrameSection = 315,
    ObservationTimeSeconds = 322,
    ObservationTimeMilliseconds = 323,
    ObservationTimeMicroseconds = 324,
    ObservationTimeNanoseconds = 325,

    /// <summary>What older Cisco ASA software sends in NetFlow v9 for <see cref="FirewallEvent"/>.</summary>
    AsaFirewallEvent = 40005,
}

internal static class InformationElementExtensions
{
    // Above every number that fits in a template.
    private const int ReverseBit = 1 << 16;

    /// <summary>The same element for the responder's direction of a bidirectional record.</summary>
    public static InformationElement Reversed(this InformationElement element) =>
        (InformationElement)((int)element | ReverseBit);
}
