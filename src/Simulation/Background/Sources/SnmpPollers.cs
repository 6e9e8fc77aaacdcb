using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>
/// A monitoring station that polls the same devices over SNMP every five minutes, which looks like a network scan.
/// </summary>
internal sealed class SnmpPollers(HostPopulation population, Prng setup) : ITrafficSource
{
    private const ushort SnmpPort = 161;
    private const int Devices = 250;

    private readonly ulong _station = setup.Bits();

    private readonly JobSchedule _rounds =
        new(Interval: 5 * Period.Minute, Offset: setup.Below(300) * Period.Second, Length: 20 * Period.Second);

    public TrafficSourceProfile Profile { get; } =
        new(Frequency: 2, new SizeDistribution(2, 40, Tail: 1), 2 * Period.Second);

    public double ActivityAt(long time) => _rounds.ActivityAt(time);

    public Conversation Draw(long start, long packets, Prng random)
    {
        var station = Endpoint.Ephemeral(population.Addresses.Remote(_station, ipv6: false), random);
        var device = population.Addresses.Customer(_station + (ulong)random.Below(Devices), ipv6: false);
        var questions = packets / 2;
        var duration = (questions - 1) * 40;
        var request = new PacketTrain(station, new Endpoint(device, SnmpPort), IpProtocol.Udp, start, duration)
        {
            Packets = questions,
            PacketSize = random.Between(70, 110),
        };
        return new Conversation(request, ResponsePackets.Reverse(request, questions, random.Between(100, 600)));
    }
}
