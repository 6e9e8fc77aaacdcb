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
    private readonly RunningTotalReader _totals = new(layout, CounterFieldReader.Forward(layout));
    private readonly FlowKeyReader _keys = new(layout);
    private readonly NatFieldReader _nat = new(layout);
    private readonly RecordField _protocol = layout.Find(InformationElement.ProtocolIdentifier);
    private readonly RecordField _sourcePort = layout.Find(InformationElement.SourceTransportPort);
    private readonly RecordField _destinationPort = layout.Find(InformationElement.DestinationTransportPort);
    private readonly RecordField _tcpFlags = layout.Find(InformationElement.TcpControlBits);
    private readonly RecordField _reverseTcpFlags = layout.Find(InformationElement.TcpControlBits.Reversed());
    private readonly RecordField _sourceAs = layout.Find(InformationElement.BgpSourceAsNumber);
    private readonly RecordField _destinationAs = layout.Find(InformationElement.BgpDestinationAsNumber);

    private bool HasTotals => _forward.HasTotalPackets || _forward.HasTotalBytes;

    // Optimized at once: a large file would be half read before tiered compilation optimized this method.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode(ref RecordCursor records, in RecordContext context, FlowWriter output)
    {
        if (!_addresses.Exist)
        {
            SkipAll(ref records, output.Problems);
            return;
        }

        var commonRate = _rate.CommonRate(context, templateId);
        var keptStarts = HasTotals || _firewall is not null ? null : context.Habits.KeptStarts;
        var endpoints = _nat.Exists ? context.Endpoints : null;
        var isPlain = _reverse.Traits == FlowTraits.None && keptStarts is not null;
        while (records.TryRead(out var record))
        {
            ref var flow = ref output.Next;
            flow.Exporter = context.Exporter;
            flow.Traits = _forward.Traits;
            _times.Read(record, context.Clock, ref flow);
            _addresses.Read(record, ref flow);
            (commonRate ?? _rate.RateOf(record, context, templateId)).ApplyTo(ref flow, output.Warnings);
            _forward.Read(record, ref flow);
            flow.SourceAs = (uint)record[_sourceAs];
            flow.DestinationAs = (uint)record[_destinationAs];
            ReadTransport(record, ref flow);
            output.NextObservedAt = _interfaces.Read(record, ref flow);
            if (endpoints is not null)
            {
                _nat.Read(record, endpoints, ref flow);
            }

            if (keptStarts?.Follows(flow) == true)
            {
                var key = _keys.KeyOf(record, flow, context.Stream);
                flow.Start = keptStarts.StartOf(flow, ref context.Reported.Periods.Find(key));
            }

            if (isPlain)
            {
                CorrectWrappedBytes(_forward, ref flow, output.Warnings);
                output.WriteNext();
            }
            else
            {
                WriteBothDirections(record, flow, context, output);
            }
        }
    }

    // Some routers leave flags in the records of other protocols. Multiplying avoids a branch on the protocol, which
    // the CPU cannot predict.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TcpControl FlagsIfTcp(ulong flags, byte protocol) =>
        (TcpControl)((byte)flags * (protocol == IpProtocol.Tcp ? 1 : 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CorrectWrappedBytes(in CounterFieldReader counters, ref Flow flow, ExporterWarnings warnings)
    {
        if (flow.Packets >= WrappedByteCounter.MinPackets && counters.HasShortBytes)
        {
            WrappedByteCounter.Correct(ref flow, warnings);
        }
    }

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

    private void WriteBothDirections(DataRecord record, Flow forward, in RecordContext context, FlowWriter output)
    {
        var reply = ReplyFlow.To(forward);
        reply.Traits |= _reverse.Traits;
        reply.TcpFlags = FlagsIfTcp(record[_reverseTcpFlags], reply.Protocol);
        _reverse.Read(record, ref reply);
        if (!TryKeepNew(record, context, ref forward, ref reply))
        {
            output.NextObservedAt = ObservedAt.Unknown;
            output.Problems.SkipSilently(SkipReason.RepeatedEvent);
            return;
        }

        CorrectWrappedBytes(_forward, ref forward, output.Warnings);
        CorrectWrappedBytes(_reverse, ref reply, output.Warnings);
        if (reply.Packets > 0 || reply.Bytes > 0)
        {
            output.Write(forward, reply);
        }
        else
        {
            output.Write(forward);
        }
    }

    private bool TryKeepNew(DataRecord record, in RecordContext context, ref Flow forward, ref Flow reply)
    {
        if (_firewall is not null)
        {
            return _firewall.TryKeepNew(record, context.Reported.Connections, ref forward, ref reply);
        }

        return !HasTotals || _totals.TryKeepNew(
            record, _keys.KeyOf(record, forward, context.Stream), context, ref forward, ref reply);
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
