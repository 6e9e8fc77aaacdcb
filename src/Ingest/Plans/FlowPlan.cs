using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>A template compiled into the place of everything that a flow needs. This is the hot path.</summary>
internal sealed class FlowPlan(RecordLayout layout, ushort templateId)
{
    private readonly AddressPlan _addresses = new(layout);
    private readonly TimePlan _times = new(layout);
    private readonly RatePlan _rate = new(layout);
    private readonly IcmpPlan _icmp = new(layout);
    private readonly CrossingPlan _crossing = new(layout);
    private readonly CountPlan _forward = CountPlan.Forward(layout);
    private readonly CountPlan _reverse = CountPlan.Reverse(layout);
    private readonly FirewallPlan? _firewall = FirewallPlan.For(layout);
    private readonly Field _protocol = layout.Find(Element.ProtocolIdentifier);
    private readonly Field _sourcePort = layout.Find(Element.SourceTransportPort);
    private readonly Field _destinationPort = layout.Find(Element.DestinationTransportPort);
    private readonly Field _tcpFlags = layout.Find(Element.TcpControlBits);
    private readonly Field _reverseTcpFlags = layout.Find(Element.TcpControlBits.Reversed());
    private readonly Field _sourceAs = layout.Find(Element.BgpSourceAsNumber);
    private readonly Field _destinationAs = layout.Find(Element.BgpDestinationAsNumber);

    // Optimized at once: a large file would be half read before the runtime got round to it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode(ref RecordCursor records, in RecordOrigin origin, FlowWriter output)
    {
        if (!_addresses.Exist)
        {
            SkipAll(ref records, output.Problems);
            return;
        }

        var commonRate = _rate.CommonRate(origin);
        var isPlain = _reverse.Traits == FlowTraits.None && _firewall is null;
        while (records.TryRead(out var record))
        {
            ref var flow = ref output.Next;
            flow.Exporter = origin.Exporter;
            flow.Traits = _forward.Traits;
            _times.Read(record, origin.Clock, ref flow);
            _addresses.Read(record, ref flow);
            flow.Sampling = commonRate ?? _rate.RateOf(record, origin.Rates, templateId);
            _forward.Read(record, ref flow);
            flow.SourceAs = (uint)record[_sourceAs];
            flow.DestinationAs = (uint)record[_destinationAs];
            ReadTransport(record, ref flow);
            _crossing.Read(record, output);
            if (isPlain)
            {
                output.WriteNext();
            }
            else
            {
                WriteBothDirections(record, flow, origin.Connections, output);
            }
        }
    }

    // Some routers leave flags in the records of other protocols. Arithmetic, since the protocol is unpredictable.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TcpControl FlagsIfTcp(ulong flags, byte protocol) =>
        (TcpControl)((byte)flags * (protocol == IpProtocol.Tcp ? 1 : 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadTransport(Record record, ref Flow flow)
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

    private void WriteBothDirections(Record record, Flow forward, FirewallConnections? connections, FlowWriter output)
    {
        var reply = ReplyFlow.To(forward);
        reply.Traits |= _reverse.Traits;
        reply.TcpFlags = FlagsIfTcp(record[_reverseTcpFlags], reply.Protocol);
        _reverse.Read(record, ref reply);
        if (connections is not null && _firewall?.TryKeepNew(record, connections, ref forward, ref reply) == false)
        {
            output.Problems.PassOver(SkipReason.RepeatedEvent);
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

    private void SkipAll(ref RecordCursor records, ProblemLog problems)
    {
        var problem = $"the records of template {templateId} have no source and destination addresses";
        while (records.TryRead(out _))
        {
            problems.Skip(SkipReason.NoAddresses, problem);
        }
    }
}
