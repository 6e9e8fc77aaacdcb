using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Turns the flow samples of sFlow v5 datagrams into flows of one packet.</summary>
internal sealed class SflowDecoder(FlowWriter output, ReadOptions options)
{
    private const uint CompactFlowSample = 1;
    private const uint ExpandedFlowSample = 3;

    private readonly SflowSampleReader _samples = new(options.Endpoints, output.Warnings);

    /// <param name="arrival">Milliseconds since 1970. The datagram has no time of its own.</param>
    /// <returns>False when the datagram was unusable from its first sample on.</returns>
    public bool Decode(in SflowDatagram datagram, ReadOnlySpan<byte> bytes, ExportSender sender, long arrival)
    {
        var exporter = datagram.ExporterAddress(sender.Address);
        var stream = new ExportStreamKey(exporter, sender.Port, ExportProtocol.Sflow, datagram.SubAgent);
        if (output.Exporters.Admit(sender.Address, stream, bytes, arrival) is not { } sequence)
        {
            return true;
        }

        sequence.Observe(datagram.Sequence, datagram.Uptime, records: null);
        var fixedRate = options.SamplingOf(exporter);
        var samples = new XdrReader(datagram.Samples);
        for (var index = 0u; index < datagram.SampleCount; index++)
        {
            var format = samples.ReadWord();
            var sample = samples.ReadOpaque();
            if (samples.HasFailed)
            {
                output.Problems.Skip(SkipReason.MalformedDatagram, "a sample's length does not fit the datagram");
                return index > 0;
            }

            // The other formats are counter samples, discard notifications and vendor extensions.
            if (format is CompactFlowSample or ExpandedFlowSample)
            {
                var flow = new Flow { Start = arrival, End = arrival, Exporter = exporter };
                var isExpanded = format == ExpandedFlowSample;
                var observedAt = SflowInterfaceReader.Read(sample, isExpanded, ref flow);
                Write(_samples.Read(sample, isExpanded, fixedRate, ref flow), flow, observedAt);
            }
        }

        return true;
    }

    private void Write(SflowSampleKind content, in Flow flow, ObservedAt observedAt)
    {
        switch (content)
        {
            case SflowSampleKind.IpPacket:
                output.NextObservedAt = observedAt;
                output.Write(flow);
                break;
            case SflowSampleKind.OtherPacket:
                output.Problems.SkipSilently(SkipReason.NoAddresses);
                break;
            case SflowSampleKind.UnknownLink:
                output.Problems.Skip(SkipReason.NoAddresses, "a sampled header is not Ethernet, PPP, MPLS or IP");
                break;
            default:
                output.Problems.Skip(SkipReason.MalformedSample, "a flow sample is shorter than its content");
                break;
        }
    }
}
