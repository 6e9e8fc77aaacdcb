using Anomaly.Core;
using Anomaly.Detectors.Senatus;
using Anomaly.Detectors.Summaries;
using Anomaly.Simulation;

namespace Anomaly.Evaluation.Experiments.Senatus;

/// <summary>A simulated link in 15-minute bins, with attacks of the frequency and kinds in the paper.</summary>
internal sealed class AttackedTrace
{
    private const int BinMinutes = 15;
    private const int AttackMinutes = 10;
    private const int QuietBins = 8;
    private const int BinsPerAttack = 4;

    // The shares of the paper's Table V; the rest are DoS.
    private const double ScanShare = 0.76;
    private const double DdosShare = 0.20;

    // The records that an attack adds to its bin, as a share of the bin's records.
    private const double MinStrength = 0.01;
    private const double MaxStrength = 0.3;

    private static readonly BinWidth Width = new(BinMinutes * 60_000);
    private static readonly ScanProbe[] Probes = [ScanProbe.Syn, ScanProbe.Connect, ScanProbe.Udp];

    private static readonly FloodVector[] DirectVectors =
        [FloodVector.Syn, FloodVector.Ack, FloodVector.Udp, FloodVector.UdpRandomPorts];

    private static readonly FloodVector[] Vectors =
        [.. DirectVectors, FloodVector.SynAckReflection, FloodVector.NtpAmplification];

    private readonly Dictionary<int, TruthEvent> _attacks;

    /// <param name="isTransit">Whether to divide the operator's network among many autonomous systems.</param>
    public AttackedTrace(LinkOptions options, bool isTransit, CancellationToken cancellation)
    {
        var bins = Width.BinsIn(options.Duration);
        var firstBin = Width.BinOf(options.Start.ToUnixTimeMilliseconds());
        var link = new SimulatedLink(options, [.. DrawAttacks(bins, new Random(options.Seed.GetHashCode()))]);
        _attacks = link.Truth.ToDictionary(attack => BinOf(attack.Start.ToUnixTimeMilliseconds()));
        Bins = [.. Enumerable.Range(0, bins).Select(_ => new List<Flow>())];
        foreach (var flow in link.Flows())
        {
            cancellation.ThrowIfCancellationRequested();
            Bins.ElementAtOrDefault(BinOf(flow.Start))?.Add(isTransit ? CustomerAsMapper.Apply(flow) : flow);
        }

        int BinOf(long time) => (int)(Width.BinOf(time) - firstBin);
    }

    public List<Flow>[] Bins { get; }

    /// <summary>Every flow as a sample with weight 1.</summary>
    public SampledFlow[][] Samples() => Array.ConvertAll(Bins, flows => flows
        .Select(flow => SampledFlow.Of(flow, flow.Start, flow.End + 1, copies: 1, inverseProbability: 1))
        .ToArray());

    public TruthEvent? AttackIn(int bin) => _attacks.GetValueOrDefault(bin);

    /// <summary>Labels a bin from the ground truth, in place of the authors' manual inspection.</summary>
    public LabelledAnomaly? LabelOf(int bin)
    {
        if (AttackIn(bin) is not { } attack)
        {
            return null;
        }

        var intensity = Bins[bin].Count(flow =>
            attack.Source?.Contains(flow.Source) != false && attack.Target?.Contains(flow.Destination) != false);
        return new LabelledAnomaly(attack.Kind, intensity, IsAttack: true);
    }

    private static IEnumerable<AnomalySpec> DrawAttacks(int bins, Random random)
    {
        for (var slot = QuietBins; slot + BinsPerAttack <= bins; slot += BinsPerAttack)
        {
            var bin = slot + random.Next(BinsPerAttack);
            var when = Timing.Minutes((bin * BinMinutes) + 2, AttackMinutes);
            var strength = MinStrength * Math.Pow(MaxStrength / MinStrength, random.NextDouble());
            var share = strength * BinMinutes / AttackMinutes;
            yield return random.NextDouble() switch
            {
                < ScanShare => new NetworkScanSpec(Pick(Probes), when, share),
                < ScanShare + DdosShare => new FloodSpec(Pick(Vectors), when, share),
                _ => new FloodSpec(Pick(DirectVectors), when, share) { SingleSource = true },
            };
        }

        T Pick<T>(T[] choices) => choices[random.Next(choices.Length)];
    }
}
