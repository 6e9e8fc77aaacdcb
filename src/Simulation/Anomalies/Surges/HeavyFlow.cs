using Anomaly.Core;

namespace Anomaly.Simulation;

internal sealed class HeavyFlow : IAnomalousTraffic
{
    // With the acknowledgements: 200 Mbit/s, and 4 Gbit/s, beyond which a transfer takes several connections.
    private const double MinPacketsPerSecond = 25_000;
    private const double MaxPacketsPerSecondOfConnection = 500_000;

    private static readonly ushort[] Services = [22, 443, 873];

    private readonly AnomalyBuildInputs _context;
    private readonly Endpoint _server;
    private readonly Address _client;

    public HeavyFlow(HeavyFlowSpec spec, AnomalyBuildInputs context, Prng random)
    {
        var ipv6 = spec.UsesIpv6(spec.Source, spec.Target);
        _context = context;
        _server = new Endpoint(
            spec.Source ?? context.Sender(spec.Direction, random.Bits(), ipv6), random.Pick(Services));
        _client = spec.Target ?? context.Receiver(spec.Direction, random.Bits(), ipv6);
        var note = $"{WireName.Of(spec.Direction)} large transfer";
        Truth = context.Truth(IncidentKind.HeavyFlow, Prefix.Host(_server.Address), Prefix.Host(_client), note);
    }

    public TruthEvent Truth { get; }

    public void Emit(Period minute, SimulatedExporter exporter, Prng random)
    {
        // The connections all open in the first minute and last to the end.
        var period = _context.Period;
        if (minute.Start != period.Start)
        {
            return;
        }

        var packetsPerSecond = Math.Max(_context.PacketsPerSecond, MinPacketsPerSecond);
        var connections = (long)Math.Ceiling(packetsPerSecond / MaxPacketsPerSecondOfConnection);
        var packets = (long)(packetsPerSecond * period.Length / Period.Second / connections);
        var transfer = new Transfer(period.Start, period.Length - 1, packets, Transfer.FullPacket);
        exporter.ObserveMany(connections, packets, Connect, random);

        Conversation Connect(long _) => Conversation.Tcp(Endpoint.Ephemeral(_client, random), _server, transfer);
    }
}
