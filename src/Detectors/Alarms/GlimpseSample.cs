using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Detectors.Alarms;

/// <summary>Keeps each record by its own chance, and lowers all chances whenever it is full.</summary>
internal sealed class GlimpseSample
{
    private const int Capacity = 4096;

    private readonly List<(Glimpse Glimpse, double Chance, double Draw)> _kept = [];
    private double _thinning = 1;

    /// <param name="draw">A random number in [0, 1).</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(in Flow flow, in Prefix watched, bool isFromWatched, double chance, double draw, double weight)
    {
        if (draw < chance * _thinning)
        {
            Keep(new Glimpse(flow, watched, isFromWatched, weight), chance, draw);
        }
    }

    public Glimpse[] Take()
    {
        Glimpse[] glimpses =
        [
            .. _kept.Select(kept =>
                kept.Glimpse with { Weight = kept.Glimpse.Weight / Math.Min(1, kept.Chance * _thinning) }),
        ];
        _kept.Clear();
        _thinning = 1;
        return glimpses;
    }

    private void Keep(in Glimpse glimpse, double chance, double draw)
    {
        _kept.Add((glimpse, chance, draw));
        while (_kept.Count > Capacity)
        {
            _thinning *= 0.75;
            _kept.RemoveAll(kept => kept.Draw >= kept.Chance * _thinning);
        }
    }
}
