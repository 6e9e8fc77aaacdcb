using Anomaly.Core;

namespace Anomaly.Simulation;

internal sealed class NetworkScan : IAnomalousTraffic
{
    // Odd, so stepping by it visits every address of a /16 once.
    private const long ShuffledStep = 40_503;
    private const double OpenShare = 0.02;
    private const double ClosedShare = 0.1;

    private static readonly ushort[] TcpPorts = [22, 23, 80, 445, 1433, 3389, 5900, 8080];
    private static readonly ushort[] UdpPorts = [53, 123, 161, 1900, 5060];

    private readonly IHostAddresses _addresses;
    private readonly Prefix? _target;
    private readonly ScanGenerator _generator;
    private readonly bool _isOutgoing;
    private readonly bool _ipv6;
    private readonly ushort _port;
    private readonly long _step;
    private readonly ulong _seed;

    public NetworkScan(NetworkScanSpec spec, AnomalyBuildInputs context, Prng random)
    {
        _addresses = context.Addresses;
        _target = spec.Target;
        spec.Require(_target is not { IsHost: true }, "a network scan's target is a prefix, not a host");
        _isOutgoing = spec.Direction == Direction.Outgoing;
        _ipv6 = spec.UsesIpv6(spec.Source, _target?.First);
        var source = spec.Source ?? context.Sender(spec.Direction, random.Bits(), _ipv6);
        _generator = new ScanGenerator(spec.Probe, source, context, random);
        _port = spec.Port ?? random.Pick(spec.Probe == ScanProbe.Udp ? UdpPorts : TcpPorts);
        _step = random.NextBool(0.3) ? 1 : ShuffledStep;
        _seed = random.Bits();

        var note = $"{WireName.Of(spec.Direction)} {WireName.Of(spec.Probe)} network scan";
        Truth = context.Truth(IncidentKind.NetworkScan, Prefix.Host(source), _target, note);
    }

    public TruthEvent Truth { get; }

    public void Emit(Period minute, SimulatedExporter exporter, Prng random) =>
        _generator.Emit(minute, TargetOf, exporter, random);

    private (Endpoint, PortState) TargetOf(long probe)
    {
        var id = _seed + (ulong)(probe * _step);
        var host = HostAt(id);
        var state = Prng.UnitOf(host.Hash(_seed)) switch
        {
            < OpenShare => PortState.Open,
            < OpenShare + ClosedShare => PortState.Closed,
            _ => PortState.Silent,
        };
        return (new Endpoint(host, _port), state);
    }

    private Address HostAt(ulong id)
    {
        if (_target is { } prefix)
        {
            return SimulatedAddresses.AtOffset(prefix, id);
        }

        return _isOutgoing ? _addresses.Remote(id, _ipv6) : _addresses.Own((ushort)id, _ipv6);
    }
}
