using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Generates a flood of DNS queries to a name server, and the server's replies.</summary>
internal sealed class DnsQueryFloodGenerator(Address server, AnomalyBuildInputs context, Prng setup) : IAnomalousTraffic
{
    private const int Resolvers = 6000;
    private const double AnsweredShare = 0.95;

    private readonly ulong _firstResolver = setup.Bits();

    public TruthEvent Truth { get; } =
        context.Truth(IncidentKind.Ddos, source: null, Prefix.Host(server), "incoming flood of answered DNS queries");

    public void Emit(Period minute, SimulatedExporter exporter, Prng random)
    {
        var queries = (long)(context.PacketsPerSecond * minute.Length / Period.Second);
        exporter.ObserveMany(queries, maxPackets: 2, Build, random);

        Conversation Build(long index)
        {
            var resolver = _firstResolver + (ulong)random.Rank(Resolvers, skew: 2);
            var from = Endpoint.Unprivileged(context.Addresses.Remote(resolver, !server.IsV4), random);
            var time = minute.TimeOf(index, queries);
            var query = new PacketTrain(from, new Endpoint(server, 53), IpProtocol.Udp, time, Duration: 0)
            {
                Packets = 1,
                PacketSize = random.Between(82, 110),
            };

            // "No such name" repeats the question and adds the zone's SOA record.
            var answers = random.NextBool(AnsweredShare) ? 1 : 0;
            return new Conversation(query, ResponsePackets.Reverse(query, answers, query.PacketSize + 60));
        }
    }
}
