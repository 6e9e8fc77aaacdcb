using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Reads records that carry the beginning of a sampled frame in place of addresses (RFC 7133).</summary>
internal sealed class SampledFrameDecoder(RecordLayout layout, ushort templateId)
{
    private readonly TimeFieldReader _times = new(layout);
    private readonly SamplingRateFieldReader _rate = new(layout);
    private readonly InterfaceFieldReader _interfaces = new(layout);
    private readonly RecordField _frameSize = layout.Find(InformationElement.DataLinkFrameSize);
    private readonly RecordField _sourceAs = layout.Find(InformationElement.BgpSourceAsNumber);
    private readonly RecordField _destinationAs = layout.Find(InformationElement.BgpDestinationAsNumber);

    public void Decode(ref RecordCursor records, in RecordContext context, FlowWriter output)
    {
        var commonRate = _rate.CommonRate(context, templateId);
        while (records.TryRead(out var record))
        {
            var flow = new Flow { Exporter = context.Exporter };
            _times.Read(record, context.Clock, ref flow);
            (commonRate ?? _rate.RateOf(record, context, templateId)).ApplyTo(ref flow, output.Warnings);
            flow.SourceAs = (uint)record[_sourceAs];
            flow.DestinationAs = (uint)record[_destinationAs];
            var observedAt = _interfaces.Read(record, ref flow);
            var frameSize = (ushort)record[_frameSize];
            if (SampledPacket.TryRead(records.FrameSection, LinkType.Ethernet, frameSize, context.Endpoints, ref flow)
                || SampledPacket.TryRead(records.IpSection, LinkType.RawIp, wireLength: 0, context.Endpoints, ref flow))
            {
                output.NextObservedAt = observedAt;
                output.Write(flow);
            }
            else
            {
                output.Problems.SkipSilently(SkipReason.NoAddresses);
            }
        }
    }
}
