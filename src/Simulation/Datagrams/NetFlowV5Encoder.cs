using Anomaly.Core;

namespace Anomaly.Simulation;

internal sealed class NetFlowV5Encoder(ExportStream stream) : IStreamEncoder
{
    private const int Version = 5;
    private const int MaxRecords = 30;
    private const int RandomSampling = 2 << 14;

    // Stands for an AS number that needs more than 16 bits (RFC 6793).
    private const uint AsTrans = 23456;

    private readonly WireWriter _wire = new();

    public IEnumerable<ExportDatagram> Encode(IReadOnlyList<Flow> flows, long now)
    {
        foreach (var records in flows.SelectMany(WithinCounters).Chunk(MaxRecords))
        {
            WriteHeader(records.Length, now);
            foreach (var flow in records)
            {
                WriteRecord(flow);
            }

            yield return stream.Send(now, _wire, records.Length);
        }
    }

    /// <summary>A router ends a record before its 32-bit count of bytes overflows.</summary>
    private static IEnumerable<Flow> WithinCounters(Flow flow)
    {
        var pieces = (flow.Bytes / flow.Sampling / uint.MaxValue) + 1;
        for (var piece = 0; piece < pieces; piece++)
        {
            yield return FlowRecordSplitter.Of(flow, piece, pieces);
        }
    }

    private static uint ShortAs(uint number) => number > ushort.MaxValue ? AsTrans : number;

    private void WriteHeader(int count, long now)
    {
        if (stream.Sampling > ExportEncoder.MostV5Sampling)
        {
            throw new ArgumentException($"NetFlow v5 cannot announce a sampling of 1:{stream.Sampling}.");
        }

        _wire.Clear().U16(Version).U16(count).U32(stream.UptimeAt(now));
        _wire.U32(now / Period.Second).Zeros(4); // no nanoseconds
        _wire.U32(stream.RecordsSent).U16(stream.Domain); // as the engine's type and id
        _wire.U16(stream.Sampling == 1 ? 0 : RandomSampling + stream.Sampling);
    }

    private void WriteRecord(in Flow flow)
    {
        if (!flow.Source.IsV4)
        {
            throw new ArgumentException("NetFlow v5 cannot carry IPv6.");
        }

        _wire.Address(flow.Source).Address(flow.Destination).Zeros(8); // next hop and interfaces
        _wire.U32(flow.Packets / flow.Sampling).U32(flow.Bytes / flow.Sampling);
        _wire.U32(stream.UptimeAt(flow.Start)).U32(stream.UptimeAt(flow.End));
        _wire.U16(flow.SourcePort).U16(flow.DestinationPort).Zeros(1);
        _wire.U8((byte)flow.TcpFlags).U8(flow.Protocol).Zeros(1); // type of service
        _wire.U16(ShortAs(flow.SourceAs)).U16(ShortAs(flow.DestinationAs)).Zeros(4); // prefix lengths
    }
}
