using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>
/// Picks random events without repeats until all have been used, so that even a short link has variety.
/// </summary>
internal sealed class RandomAnomalyPicker
{
    private const double Ipv6Share = 0.2;
    private const int MaxDelaySeconds = 600;

    private static readonly TimeSpan QuietStart = TimeSpan.FromHours(1);
    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(40);

    private static readonly FloodShape[] Shapes =
        [FloodShape.Steady, FloodShape.Steady, FloodShape.Steady, FloodShape.Pulsed, FloodShape.Ramped];

    private static readonly FloodVector[] CommonVectors =
        [.. FloodVectorSets.All.Except([FloodVector.UnknownAmplification])];

    private static readonly ScanProbe[] PortProbes =
        [.. Enum.GetValues<ScanProbe>().Except([ScanProbe.Icmp, ScanProbe.Maimon, ScanProbe.Sctp])];

    private static readonly ScanProbe[] SweepProbes = [ScanProbe.Syn, ScanProbe.Syn, ScanProbe.Connect, ScanProbe.Icmp];

    private readonly Prng _random;
    private readonly Func<Timing, AnomalySpec>[] _eventFactories;

    public RandomAnomalyPicker(ulong seed)
    {
        _random = new Prng(seed).Fork("mixed events");
        _eventFactories =
        [
            when => DrawFlood(CommonVectors, when),
            when => DrawFlood(CommonVectors, when),
            when => DrawFlood(CommonVectors, when) with { Aim = FloodAim.BusyServer },
            when => DrawFlood(CommonVectors, when) with { Aim = FloodAim.Carpet },
            when => DrawFlood(FloodVectorSets.Direct, when) with { SingleSource = true },
            DrawOutgoingFlood,
            when => new PortScanSpec(_random.Pick(PortProbes), when, DrawScanShare()),
            when => DrawNetworkScan(when, Direction.Incoming),
            when => DrawNetworkScan(when, Direction.Outgoing),
            when => new FlashCrowdSpec(when, _random.Uniform(0.1, 0.4)),
            when => new HeavyFlowSpec(when, _random.Uniform(0.3, 1)),
            when => new OutageSpec(when, _random.Uniform(0.5, 0.9)),
        ];
    }

    public IEnumerable<AnomalySpec> Within(TimeSpan duration)
    {
        var slot = QuietStart;
        foreach (var draw in _random.ShuffleForever(_eventFactories))
        {
            var delay = TimeSpan.FromSeconds(_random.Below(MaxDelaySeconds));
            var when = new Timing(slot + delay, TimeSpan.FromSeconds(_random.Between(5 * 60, 12 * 60)));
            if (when.End > duration)
            {
                yield break;
            }

            yield return draw(when) with { Ipv6 = _random.NextBool(Ipv6Share) };
            slot += Interval;
        }
    }

    private FloodSpec DrawFlood(IReadOnlyList<FloodVector> vectors, Timing when) =>
        new(_random.Pick(vectors), when, _random.LogUniform(0.03, 0.3)) { Shape = _random.Pick(Shapes) };

    private FloodSpec DrawOutgoingFlood(Timing when) =>
        DrawFlood(FloodVectorSets.Direct, when) with
        {
            Direction = Direction.Outgoing,
            SingleSource = _random.NextBool(0.5),
        };

    private NetworkScanSpec DrawNetworkScan(Timing when, Direction direction) =>
        new(_random.Pick(SweepProbes), when, DrawScanShare()) { Direction = direction };

    private double DrawScanShare() => _random.LogUniform(0.03, 0.1);
}
