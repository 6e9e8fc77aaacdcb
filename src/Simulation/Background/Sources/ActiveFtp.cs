namespace Anomaly.Simulation;

/// <summary>
/// A mirror job over active FTP. For each file the server connects from port 20 to a new port of the client,
/// which looks like a port scan.
/// </summary>
internal sealed class ActiveFtp(HostPopulation population, Prng setup) : ITrafficSource
{
    private const ushort DataPort = 20;
    private const int Mirrors = 4;

    private readonly ulong _firstMirror = setup.Bits();

    private readonly JobSchedule _jobs = new(
        Interval: setup.Between(35, 70) * Period.Minute,
        Offset: setup.Below(35) * Period.Minute,
        Length: 6 * Period.Minute);

    public TrafficSourceProfile Profile { get; } =
        new(Frequency: 0.6, new SizeDistribution(10, 10_000, Tail: 1.1), LongestDuration: 20 * Period.Second);

    public double ActivityAt(long time) => _jobs.ActivityAt(time);

    public Conversation Draw(long start, long packets, Prng random)
    {
        var job = (start - _jobs.Offset) / _jobs.Interval;
        var mirror = population.Addresses.Remote(_firstMirror + (ulong)(job % Mirrors), ipv6: false);
        var server = new Endpoint(population.Addresses.FtpServer, DataPort);
        var transfer = Transfer.Bulk(start, packets, random.Uniform(4e6, 20e6)) with { IsUpload = true };
        return Conversation.Tcp(server, Endpoint.Ephemeral(mirror, random), transfer);
    }
}
