using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>ICMP as NetFlow shows it: no source port, and type × 256 + code as the destination port.</summary>
internal static class IcmpPackets
{
    public static PacketTrain AsEchoRequest(in PacketTrain train) => As(train, v4: (8, 0), v6: (128, 0));

    public static PacketTrain AsEchoReply(in PacketTrain train) => As(train, v4: (0, 0), v6: (129, 0));

    public static PacketTrain AsPortUnreachable(in PacketTrain train) => As(train, v4: (3, 3), v6: (1, 4));

    private static PacketTrain As(in PacketTrain train, (int Type, int Code) v4, (int Type, int Code) v6)
    {
        var isV4 = train.From.Address.IsV4;
        var (type, code) = isV4 ? v4 : v6;
        return train with
        {
            Protocol = isV4 ? IpProtocol.Icmp : IpProtocol.IcmpV6,
            From = train.From with { Port = 0 },
            To = train.To with { Port = (ushort)((type << 8) | code) },
        };
    }
}
