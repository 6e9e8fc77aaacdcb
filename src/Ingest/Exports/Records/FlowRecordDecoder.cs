using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Decodes the flow records of one template, with field offsets computed once. This is the hot path.</summary>
internal sealed class FlowRecordDecoder(RecordLayout layout, ushort templateId)
{
    private readonly AddressFieldReader _addresses = new(layout);
    private readonly TimeFieldReader _times = new(layout);
    private readonly SamplingRateFieldReader _rate = new(layout);
    private readonly IcmpFieldReader _icmp = new(layout);
    private readonly InterfaceFieldReader _interfaces = new(layout);
    private readonly CounterFieldReader _forward = CounterFieldReader.Forward(layout);
    private readonly CounterFieldReader _reverse = CounterFieldReader.Reverse(layout);
    private readonly FirewallEventReader? _firewall = FirewallEventReader.For(layout);
    private readonly RecordField _protocol = layout.Find(InformationElement.ProtocolIdentifier);
    private readonly RecordField _sourcePort = layout.Find(InformationElement.SourceTransportPort);
    private readonly RecordField _destinationPort = layout.Find(InformationElement.DestinationTransportPort);
    private readonly RecordField _tcpFlags = layout.Find(InformationElement.TcpControlBits);
    private readonly RecordField _reverseTcpFlags = layout.Find(InformationElement.TcpControlBits.Reversed());
    private readonly RecordField _sourceAs = layout.Find(InformationElement.BgpSourceAsNumber);
    private readonly RecordField _destinationAs = layout.Find(InformationElement.BgpDestinationAsNumber);

    // Optimized at once: a large file would be half read before tiered compilation optimized this method.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode(ref RecordCursor records, in RecordContext context, FlowWriter output)
    {
        if (!_addresses.Exist)
        {
            SkipAll(ref records, output.Problems);
            return;
        }

        var commonRate = _rate.CommonRate(context);
        var isPlain = _reverse.Traits == FlowTraits.None && _firewall is null;
        while (records.TryRead(out var record))
        {
            ref var flow = ref output.Next;
            flow.Exporter = context.Exporter;
            flow.Traits = _forward.Traits;
            _times.Read(record, context.Clock, ref flow);
            _addresses.Read(record, ref flow);
            flow.Sampling = commonRate ?? _rate.RateOf(record, context.Rates, templateId);
            _forward.Read(record, ref flow);
            flow.SourceAs = (uint)record[_sourceAs];
            flow.DestinationAs = (uint)record[_destinationAs];
            ReadTransport(record, ref flow);
            output.NextObservedAt = _interfaces.Read(record, ref flow);
            if (isPlain)
            {
                output.WriteNext();
            }
            else
            {
                WriteBothDirections(record, flow, context.Connections, output);
            }
        }
    }

    // Some routers leave flags in the records of other protocols. Multiplying avoids a branch on the protocol, which
    // the CPU cannot predict.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TcpControl FlagsIfTcp(ulong flags, byte protocol) =>
        (TcpControl)((byte)flags * (protocol == IpProtocol.Tcp ? 1 : 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadTransport(DataRecord record, ref Flow flow)
    {
        flow.Protocol = (byte)record[_protocol];
        flow.TcpFlags = FlagsIfTcp(record[_tcpFlags], flow.Protocol);
        flow.SourcePort = (ushort)record[_sourcePort];
        flow.DestinationPort = (ushort)record[_destinationPort];
        if (IpProtocol.IsIcmp(flow.Protocol))
        {
            flow.DestinationPort = _icmp.Read(record, flow.Protocol, flow.SourcePort, flow.DestinationPort);
            flow.SourcePort = 0;
        }
    }

    private void WriteBothDirections(
        DataRecord record, Flow forward, FirewallConnectionTable? connections, FlowWriter output)
    {
        var reply = ReplyFlow.To(forward);
        reply.Traits |= _reverse.Traits;
        reply.TcpFlags = FlagsIfTcp(record[_reverseTcpFlags], reply.Protocol);
        _reverse.Read(record, ref reply);
        if (connections is not null && _firewall?.TryKeepNew(record, connections, ref forward, ref reply) == false)
        {
            output.Problems.SkipSilently(SkipReason.RepeatedEvent);
        }
        else if (reply.Packets > 0 || reply.Bytes > 0)
        {
            output.Write(forward, reply);
        }
        else
        {
            output.Write(forward);
        }
    }

    private void SkipAll(ref RecordCursor records, InputProblemLog problems)
    {
        var problem = $"the records of template {templateId} have no source and destination addresses";
        while (records.TryRead(out _))
        {
            problems.Skip(SkipReason.NoAddresses, problem);
        }
    }
}
