using System.Runtime.CompilerServices;
using Anomaly.Core;
using static Anomaly.Ingest.InformationElement;

namespace Anomaly.Ingest;

/// <summary>Reads a record's interfaces, at which of them it was observed, and whether it was forwarded.</summary>
internal sealed class InterfaceFieldReader(RecordLayout layout)
{
    private readonly RecordField _input = layout.Find(IngressInterface, IngressPhysicalInterface);
    private readonly RecordField _output = layout.Find(EgressInterface, EgressPhysicalInterface);
    private readonly RecordField _direction = layout.Find(FlowDirection);
    private readonly RecordField _status = layout.Find(ForwardingStatus);
    private readonly RecordField _event = layout.Find(FirewallEvent, AsaFirewallEvent);
    private readonly bool _tellsOutcome = layout.Find(ForwardingStatus, FirewallEvent, AsaFirewallEvent).Exists;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ObservedAt Read(DataRecord record, ref Flow flow)
    {
        flow.InputInterface = (uint)record[_input];
        flow.OutputInterface = (uint)record[_output];
        if (_tellsOutcome)
        {
            flow.Traits |= DropStatus.OfForwardingStatus(record[_status]) | DropStatus.OfFirewallEvent(record[_event]);
        }

        // Junos sends 255 unless it is configured to fill in the direction.
        return !_direction.Exists ? ObservedAt.Unknown : record[_direction] switch
        {
            0 => ObservedAt.Ingress,
            1 => ObservedAt.Egress,
            _ => ObservedAt.Unknown,
        };
    }
}
