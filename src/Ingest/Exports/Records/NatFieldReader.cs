using Anomaly.Core;
using static Anomaly.Ingest.InformationElement;

namespace Anomaly.Ingest;

/// <summary>Reads the addresses and ports after NAT, so that both directions name a translated host alike.</summary>
internal sealed class NatFieldReader(RecordLayout layout)
{
    private readonly TranslatedEndpoint _source = new(
        FindIpv4(layout, PostNatSourceIpv4Address, AsaTranslatedSourceAddress),
        layout.FindIpv6(PostNatSourceIpv6Address),
        layout.Find(PostNaptSourceTransportPort, AsaTranslatedSourcePort));

    private readonly TranslatedEndpoint _destination = new(
        FindIpv4(layout, PostNatDestinationIpv4Address, AsaTranslatedDestinationAddress),
        layout.FindIpv6(PostNatDestinationIpv6Address),
        layout.Find(PostNaptDestinationTransportPort, AsaTranslatedDestinationPort));

    public bool Exists => _source.Exists || _destination.Exists;

    public void Read(DataRecord record, EndpointResolver endpoints, ref Flow flow)
    {
        var source = _source.AddressIn(record, flow.Source);
        if (!source.IsUnspecified && endpoints.PrefersOutside(inside: flow.Source, outside: source))
        {
            flow.Source = source;
            flow.SourcePort = _source.PortIn(record, flow.Protocol) ?? flow.SourcePort;
        }

        var destination = _destination.AddressIn(record, flow.Destination);
        if (!destination.IsUnspecified && !endpoints.PrefersOutside(inside: destination, outside: flow.Destination))
        {
            flow.Destination = destination;
            flow.DestinationPort = _destination.PortIn(record, flow.Protocol) ?? flow.DestinationPort;
        }
    }

    private static RecordField FindIpv4(RecordLayout layout, InformationElement standard, InformationElement asa) =>
        layout.FindIpv4(standard) is { Exists: true } field ? field : layout.FindIpv4(asa);

    private readonly record struct TranslatedEndpoint(RecordField Ipv4, RecordField Ipv6, RecordField Port)
    {
        public bool Exists => Ipv4.Exists || Ipv6.Exists;

        /// <summary>Unspecified if the record has no translation into the same address family.</summary>
        public Address AddressIn(DataRecord record, Address original) =>
            original.IsV4 ? Address.FromV4((uint)record[Ipv4]) : Ipv6.Exists ? record.Ipv6(Ipv6) : default;

        public ushort? PortIn(DataRecord record, byte protocol) =>
            record[Port] == 0 || IpProtocol.IsIcmp(protocol) ? null : (ushort)record[Port];
    }
}
