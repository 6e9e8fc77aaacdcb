using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Finds an ICMP record's type and code, wherever its exporter puts them.</summary>
internal sealed class IcmpFieldReader(RecordLayout layout)
{
    // Exporters also use the IPv4 elements for IPv6.
    private readonly RecordField _typeAndCodeV4 = layout.Find(InformationElement.IcmpTypeCodeIpv4);
    private readonly RecordField _typeV4 = layout.Find(InformationElement.IcmpTypeIpv4);
    private readonly RecordField _codeV4 = layout.Find(InformationElement.IcmpCodeIpv4);
    private readonly RecordField _typeAndCodeV6 =
        layout.Find(InformationElement.IcmpTypeCodeIpv6, InformationElement.IcmpTypeCodeIpv4);
    private readonly RecordField _typeV6 =
        layout.Find(InformationElement.IcmpTypeIpv6, InformationElement.IcmpTypeIpv4);
    private readonly RecordField _codeV6 =
        layout.Find(InformationElement.IcmpCodeIpv6, InformationElement.IcmpCodeIpv4);

    public ushort Read(DataRecord record, byte protocol, ushort sourcePort, ushort destinationPort)
    {
        var (typeAndCode, type, code) = protocol == IpProtocol.Icmp
            ? (_typeAndCodeV4, _typeV4, _codeV4)
            : (_typeAndCodeV6, _typeV6, _codeV6);
        if (!typeAndCode.Exists && !type.Exists)
        {
            return IcmpPort.FromPorts(sourcePort, destinationPort);
        }

        var stated = typeAndCode.Exists
            ? (ushort)record[typeAndCode]
            : IcmpPort.Of((byte)record[type], (byte)record[code]);

        // Zero is an echo reply, or a field left unfilled. Firewalls put the echo's identifier in the source port.
        return stated == 0 && sourcePort == 0 ? destinationPort : stated;
    }
}
