using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Video over RTP at 4 to 80 Mbit/s: UDP packets of one size that are never answered, like a flood.</summary>
internal sealed class VideoFeeds(HostPopulation population) : ITrafficSource
{
    // Seven MPEG transport packets of 188 bytes, with the RTP, UDP and IP headers.
    private const int PacketSize = 1356;
    private const long Length = 40 * Period.Minute;

    public TrafficSourceProfile Profile { get; } =
        new(Frequency: 0.00004, new SizeDistribution(900_000, 18_000_000, Tail: 0.5), Length);

    public double ActivityAt(long time) => 1;

    public Conversation Draw(long start, long packets, Prng random)
    {
        var own = population.Addresses.Customer(random.Bits(), ipv6: false);
        var remote = population.Addresses.Remote(random.Bits(), ipv6: false);
        var (sender, receiver) = random.NextBool(0.7) ? (remote, own) : (own, remote);
        var to = new Endpoint(receiver, (ushort)(5004 + (2 * random.Below(500))));
        return new Conversation(new PacketTrain(Endpoint.Ephemeral(sender, random), to, IpProtocol.Udp, start, Length)
        {
            Packets = packets,
            PacketSize = PacketSize,
        });
    }
}
