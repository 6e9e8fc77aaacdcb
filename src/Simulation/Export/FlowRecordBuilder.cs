using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Builds the flow record of a packet train from the times, flags and sizes of its sampled packets.</summary>
internal static class FlowRecordBuilder
{
    private const int OpeningSize = 60;
    private const int ClosingSize = 52;
    private const int ExtraV6Header = 20;

    public static Flow Of(in PacketTrain train, SampledRun run, LinkOptions link, Prng random)
    {
        var (flags, bytes) = Contents(train, run, random);
        return new Flow
        {
            Start = train.TimeOf(run.First),
            End = train.TimeOf(run.Last),
            Source = train.From.Address,
            Destination = train.To.Address,
            SourcePort = train.From.Port,
            DestinationPort = train.To.Port,
            Protocol = train.Protocol,
            TcpFlags = flags,
            Packets = run.Count * link.Sampling,
            Bytes = bytes * link.Sampling,
            SourceAs = link.AsNumbers ? SimulatedAddresses.AsOf(train.From.Address) : 0,
            DestinationAs = link.AsNumbers ? SimulatedAddresses.AsOf(train.To.Address) : 0,
            Sampling = link.Sampling,
            Traits = FlowTraits.HasCounts,
        };
    }

    private static (TcpControl Flags, long Bytes) Contents(in PacketTrain train, SampledRun run, Prng random)
    {
        var extraHeader = train.From.Address.IsV4 ? 0 : ExtraV6Header;
        var flags = TcpControl.None;
        var bytes = 0L;
        var ordinary = run.Count;
        if (run.First == 0 && train.Opening != TcpControl.None)
        {
            flags |= train.Opening;
            bytes += OpeningSize + extraHeader;
            ordinary--;
        }

        if (run.Last == train.Packets - 1 && train.Closing != TcpControl.None)
        {
            flags |= train.Closing;
            bytes += ClosingSize + extraHeader;
            ordinary--;
        }

        if (ordinary > 0)
        {
            flags |= train.Flags;
            flags |= random.NextBool(ordinary * train.PushShare) ? TcpControl.Psh : TcpControl.None;
            bytes += ordinary * Math.Min(train.PacketSize + extraHeader, Transfer.FullPacket);
        }

        return (flags, bytes);
    }
}
