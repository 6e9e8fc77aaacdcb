using System.Runtime.InteropServices;
using Anomaly.Core;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Statistics;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Admire;

/// <summary>
/// Chooses N, the number of sub-traffics, from the number of sources. The paper finds that the best N grows with the
/// sources, but gives no formula. In a crowded cell one host barely changes the entropy, and in a nearly empty cell
/// every entropy is 0 or 1.
/// </summary>
internal sealed class SubTrafficCountSelector(AdmireOptions options) : IPersistent
{
    private const int MinSubTraffics = 2;

    /// <summary>The paper keeps to 64 cells, and the cost of fitting grows with N.</summary>
    private const int MaxSubTraffics = 16;

    private readonly SlidingWindow<double> _sources = new(options.WindowBins);
    private readonly Dictionary<Address, double> _packetsBySource = [];

    /// <summary>The power of two that suits the median bin.</summary>
    public int Best => 1 << (int)Math.Round(Math.Log2(Ideal()));

    /// <summary>A source of one packet is not counted, so that a spoofed flood does not resize the sketch.</summary>
    public void Count(ReadOnlySpan<SampledFlow> sample)
    {
        _packetsBySource.Clear();
        foreach (ref readonly var flow in sample)
        {
            ref var packets = ref CollectionsMarshal.GetValueRefOrAddDefault(_packetsBySource, flow.Flow.Source, out _);
            packets += flow.Tally.SeenPackets;
        }

        _sources.Add(_packetsBySource.Values.Count(packets => packets > 1));
    }

    /// <summary>
    /// True when a full window shows that N is wrong by a factor of two or more. A smaller factor would make the size
    /// flap.
    /// </summary>
    public bool NeedsResize(int subTraffics) =>
        _sources.Count == options.WindowBins && Ideal() / subTraffics is >= 2 or <= 0.5;

    public void Persist(IArchive archive) => archive.KeepAll("sources", _sources);

    private double Ideal()
    {
        if (options.SourcesPerCell is not { } sourcesPerCell || _sources.Count == 0)
        {
            return options.SubTraffics;
        }

        var cells = RobustStats.MedianOf(_sources) / sourcesPerCell;
        return Math.Clamp(cells / options.Cells, MinSubTraffics, MaxSubTraffics);
    }
}
