using Anomaly.Core;

namespace Anomaly.Simulation;

internal sealed class PortScan : IAnomalousTraffic
{
    // Shares no factor with 65,535, so stepping by it visits every port once.
    private const long ShuffledStep = 40_507;

    private readonly ScanGenerator _generator;
    private readonly Address _target;
    private readonly long _step;
    private readonly double _answeredShare;

    public PortScan(PortScanSpec spec, AnomalyBuildInputs context, Prng random)
    {
        spec.Require(spec.Probe != ScanProbe.Icmp, "ICMP has no ports");
        var ipv6 = spec.UsesIpv6(spec.Source, spec.Target);
        var source = spec.Source ?? context.Sender(spec.Direction, random.Bits(), ipv6);
        _target = spec.Target ?? context.Receiver(spec.Direction, random.Bits(), ipv6);
        _generator = new ScanGenerator(spec.Probe, source, context, random);
        _step = random.NextBool(0.3) ? 1 : ShuffledStep;

        // A firewall keeps closed ports silent, and ICMP errors are limited in rate.
        var isFirewalled = random.NextBool(0.4);
        var answeredShare = spec.Probe == ScanProbe.Udp ? 0.05 : 1;
        _answeredShare = isFirewalled ? 0 : answeredShare;

        var note = $"{WireName.Of(spec.Direction)} {WireName.Of(spec.Probe)} port scan";
        Truth = context.Truth(IncidentKind.PortScan, Prefix.Host(source), Prefix.Host(_target), note);
    }

    public TruthEvent Truth { get; }

    public void Emit(Period minute, SimulatedExporter exporter, Prng random) =>
        _generator.Emit(minute, probe => TargetOf(probe, random), exporter, random);

    private (Endpoint, PortState) TargetOf(long probe, Prng random)
    {
        var target = new Endpoint(_target, (ushort)(1 + (probe * _step % ushort.MaxValue)));
        if (target.Port is 22 or 80 or 443)
        {
            return (target, PortState.Open);
        }

        return (target, random.NextBool(_answeredShare) ? PortState.Closed : PortState.Silent);
    }
}
