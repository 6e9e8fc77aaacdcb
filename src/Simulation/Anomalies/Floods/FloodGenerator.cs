using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Generates the packets of a flood, and the victim's replies.</summary>
internal sealed class FloodGenerator : IAnomalousTraffic
{
    private const long PulseLength = 40 * Period.Second;
    private const double RampShare = 0.75;

    // A flow with fewer sampled packets than this is kept short, or the inactive timeout would split it.
    private const int SampledPacketsOfLongFlow = 30;

    private readonly FloodShape _shape;
    private readonly AnomalyBuildInputs _context;
    private readonly FloodPacketPattern _signature;
    private readonly FloodSources _sources;
    private readonly FloodVictim _victim;
    private readonly FloodVolume _volume;

    public FloodGenerator(FloodSpec spec, AnomalyBuildInputs context, Prng random)
    {
        var ipv6 = spec.UsesIpv6(spec.Source, spec.Target?.First);
        _shape = spec.Shape;
        _context = context;
        _signature = FloodPacketPattern.Draw(spec.Vector, random);
        _sources = new FloodSources(spec, _signature, context, ipv6, random);
        _victim = FloodVictim.Draw(spec, context, ipv6, random);
        spec.Require(_sources.OnlyHost is null || _victim.Prefix.IsHost, "carpet bombing takes many sources");
        spec.Require(spec is not { Aim: FloodAim.BusyServer, Direction: Direction.Outgoing }, "the server is our own");
        spec.Require(spec.HugeFlows is null or > 0, "it needs at least one flow");
        spec.Require(_sources is not { Count: 1, OnlyHost: null }, "one flow cannot have many sources");

        var fixedFlows = spec.HugeFlows ?? (_signature.HasPorts ? null : _sources.Count);
        _volume = (fixedFlows, spec.PacketsPerSecond) switch
        {
            ({ } flows, _) => FloodVolume.ByPackets(flows, context, areHuge: spec.HugeFlows is not null),
            (_, { } rate) => FloodVolume.ByRate(_signature, rate, random),
            _ => FloodVolume.ByRecords(_signature, context, random),
        };

        var note = $"{WireName.Of(spec.Direction)} {WireName.Of(spec.Shape)} {WireName.Of(spec.Vector)} flood";
        Truth = _sources.OnlyHost is { } source
            ? context.Truth(IncidentKind.Dos, Prefix.Host(source), _victim.Prefix, note)
            : context.Truth(IncidentKind.Ddos, source: null, _victim.Prefix, note);
    }

    public TruthEvent Truth { get; }

    public void Emit(Period minute, SimulatedExporter exporter, Prng random)
    {
        var (burst, strength) = BurstIn(minute);
        if (strength == 0)
        {
            return;
        }

        var (flows, packets) = _volume.In(burst.Minutes * strength, random);
        var length = FlowLength(burst, packets);
        var starts = burst with { End = burst.End - length };
        exporter.ObserveMany(flows, maxPackets: 2 * packets, Build, random);

        Conversation Build(long flow)
        {
            var source = _volume.HasFixedFlows ? _sources.Member(flow) : _sources.Draw(random);
            var target = SimulatedAddresses.AnyIn(_victim.Prefix, random);
            var start = starts.TimeOf(flow, flows);

            // A flow that lasts has the same ports in every minute.
            var ports = _volume.HasFixedFlows && _signature.HasPorts ? new Prng(source.Hash((ulong)flow)) : random;
            var attack = _signature.PacketsOf(source, target, new Period(start, start + length), packets, ports);
            return new Conversation(attack, _victim.Answer(attack, random));
        }
    }

    private (Period Burst, double Strength) BurstIn(Period minute)
    {
        switch (_shape)
        {
            case FloodShape.Pulsed:
                var isOn = (minute.Start - _context.Period.Start) / Period.Minute % 2 == 0;
                return (minute with { End = Math.Min(minute.End, minute.Start + PulseLength) }, isOn ? 1 : 0);
            case FloodShape.Ramped:
                return (
                    minute,
                    Math.Min(1, (minute.End - _context.Period.Start) / (RampShare * _context.Period.Length)));
            default:
                return (minute, 1);
        }
    }

    private long FlowLength(Period burst, long packets)
    {
        if (packets == 1)
        {
            return 0;
        }

        var isLong = _volume.HasFixedFlows || packets / _context.Link.Sampling >= SampledPacketsOfLongFlow;
        return isLong ? burst.Length - 1 : Math.Min(_volume.ShortFlowLength, burst.Length - 1);
    }
}
