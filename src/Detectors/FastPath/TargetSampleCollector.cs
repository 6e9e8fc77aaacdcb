using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Detectors.FastPath;

/// <summary>Collects target samples, each with its own probability. When full, it lowers all probabilities.</summary>
internal sealed class TargetSampleCollector
{
    private const int Capacity = 4096;

    private readonly List<(TargetSample Sample, double Probability, double Draw)> _kept = [];
    private double _thinning = 1;

    /// <param name="draw">A random number in [0, 1).</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(
        in Flow flow, in Prefix tracked, bool isFromTarget, double probability, double draw, double weight)
    {
        if (draw < probability * _thinning)
        {
            Keep(new TargetSample(flow, tracked, isFromTarget, weight), probability, draw);
        }
    }

    public TargetSample[] Take()
    {
        TargetSample[] samples =
        [
            .. _kept.Select(kept =>
                kept.Sample with { Weight = kept.Sample.Weight / Math.Min(1, kept.Probability * _thinning) }),
        ];
        _kept.Clear();
        _thinning = 1;
        return samples;
    }

    private void Keep(in TargetSample sample, double probability, double draw)
    {
        _kept.Add((sample, probability, draw));
        while (_kept.Count > Capacity)
        {
            _thinning *= 0.75;
            _kept.RemoveAll(kept => kept.Draw >= kept.Probability * _thinning);
        }
    }
}
