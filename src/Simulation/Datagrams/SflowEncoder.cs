using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>sFlow v5: for each packet a flow sample, with its headers and its AS numbers.</summary>
internal sealed class SflowEncoder(ExportStream stream) : IStreamEncoder
{
    private const int Version = 5;

    // This many of the longest samples (TCP over IPv6) fit in 1,400 bytes.
    private const int MaxSamples = 7;
    private const int Interface = 1;
    private const int ChecksumLength = 4;

    private const int FlowSample = 1;
    private const int SampledHeader = 1;
    private const int ExtendedGateway = 1003;
    private const int Ethernet = 1;
    private const int AsSequence = 2;

    private readonly WireWriter _wire = new();
    private readonly WireWriter _frame = new();

    public IEnumerable<ExportDatagram> Encode(IReadOnlyList<Flow> flows, long now)
    {
        foreach (var packets in flows.Chunk(MaxSamples))
        {
            WriteAddress(_wire.Clear().U32(Version), stream.Exporter);
            _wire.U32(stream.Domain).U32(stream.DatagramsSent + 1).U32(stream.UptimeAt(now)).U32(packets.Length);
            var number = stream.RecordsSent;
            foreach (var packet in packets)
            {
                WriteStructure(FlowSample, () => WriteSample(packet, ++number));
            }

            yield return stream.Send(now, _wire, packets.Length);
        }
    }

    private static void WriteAddress(WireWriter wire, Address address) =>
        wire.U32(address.IsV4 ? 1 : 2).Address(address);

    private void WriteSample(Flow packet, uint number)
    {
        var pool = number * stream.Sampling;
        _wire.U32(number).U32(Interface).U32(stream.Sampling).U32(pool).Zeros(4); // no drops
        _wire.U32(Interface).Zeros(4); // the output interface is unknown
        _wire.U32(2);
        WriteStructure(SampledHeader, () => WriteHeaders(packet));
        WriteStructure(ExtendedGateway, () => WriteGateway(packet));
    }

    private void WriteHeaders(in Flow packet)
    {
        var ipLength = (int)(packet.Bytes / packet.Sampling);
        FrameHeaders.Write(_frame.Clear(), packet, ipLength);
        _wire.U32(Ethernet).U32(FrameHeaders.EthernetLength + ipLength + ChecksumLength).U32(ChecksumLength);
        _wire.U32(_frame.Length).Bytes(_frame.Written).PadToWord();
    }

    private void WriteGateway(in Flow packet)
    {
        WriteAddress(_wire, Address.FromV4(0)); // the next hop is unknown
        _wire.U32(SimulatedAddresses.OwnAs).U32(packet.SourceAs).U32(packet.SourceAs);
        _wire.U32(1).U32(AsSequence).U32(1).U32(packet.DestinationAs); // a path of one segment with one AS
        _wire.Zeros(8); // no communities, and no local preference
    }

    private void WriteStructure(int format, Action writeContent)
    {
        var content = _wire.U32(format).Zeros(4).Length;
        writeContent();
        _wire.SetU16(content - 2, _wire.Length - content);
    }
}
