using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Background scans from the internet: thousands of scanners, each of which sends very few packets.</summary>
internal sealed class BackgroundScanners(HostPopulation population, ulong seed) : ITrafficSource
{
    private const int Scanners = 20_000;

    private static readonly ushort[] Ports = [22, 23, 23, 80, 443, 445, 1433, 2323, 3389, 5555, 5900, 8080];

    public TrafficSourceProfile Profile { get; } = new(Frequency: 20, SizeDistribution.Exactly(2), Period.Second);

    public double ActivityAt(long time) => 1;

    public Conversation Draw(long start, long packets, Prng random)
    {
        var scanner = random.Rank(Scanners, skew: 2);
        var source = population.Addresses.Remote(seed + (ulong)scanner, ipv6: false);
        var target = new Endpoint(
            SimulatedAddresses.AnyIn(SimulatedAddresses.OwnV4, random), Ports[scanner % Ports.Length]);
        var probe = new PacketTrain(Endpoint.Unprivileged(source, random), target, IpProtocol.Tcp, start, Duration: 0)
        {
            Packets = 1,
            PacketSize = ResponsePackets.BareTcpSize,
            Flags = TcpControl.Syn,
        };
        return new Conversation(probe, ResponsePackets.Reset(probe, random.NextBool(0.1) ? 1 : 0));
    }
}
