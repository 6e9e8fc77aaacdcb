using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Reads a record's addresses. A template may have both families, with the unused one zeroed.</summary>
internal readonly struct AddressFieldReader
{
    private readonly RecordField _sourceV4;
    private readonly RecordField _destinationV4;
    private readonly RecordField _sourceV6;
    private readonly RecordField _destinationV6;
    private readonly bool _hasV4;
    private readonly bool _hasV6;

    public AddressFieldReader(RecordLayout layout)
    {
        _sourceV4 = layout.FindIpv4(InformationElement.SourceIpv4Address);
        _destinationV4 = layout.FindIpv4(InformationElement.DestinationIpv4Address);
        _sourceV6 = layout.FindIpv6(InformationElement.SourceIpv6Address);
        _destinationV6 = layout.FindIpv6(InformationElement.DestinationIpv6Address);
        _hasV4 = _sourceV4.Exists && _destinationV4.Exists;
        _hasV6 = _sourceV6.Exists && _destinationV6.Exists;
    }

    public bool Exist => _hasV4 || _hasV6;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(DataRecord record, ref Flow flow)
    {
        var source = (uint)record[_sourceV4];
        var destination = (uint)record[_destinationV4];
        if (_hasV6 && (!_hasV4 || (source | destination) == 0))
        {
            flow.Source = record.Ipv6(_sourceV6);
            flow.Destination = record.Ipv6(_destinationV6);
        }
        else
        {
            flow.Source = Address.FromV4(source);
            flow.Destination = Address.FromV4(destination);
        }
    }
}
