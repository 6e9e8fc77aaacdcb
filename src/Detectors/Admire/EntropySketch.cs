using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Admire;

/// <summary>
/// Measures each bin's entropies at a sketch size that suits the link. A new size is measured in parallel with the old
/// one for a whole window, so it has a history when it takes over and detection does not pause.
/// </summary>
internal sealed class EntropySketch(AdmireOptions options) : IMethodSeries
{
    /// <summary>With fewer flows per cell, most entropies are 0 or 1 and carry no information.</summary>
    private const int MinFlowsPerCell = 4;

    private readonly SubTrafficCountSelector _size = new(options);
    private CellEntropies _current = new(new SketchLayout(options));
    private CellEntropies? _successor;
    private int _binsUntilTakeover;

    public string Name => "entropies";

    public Func<BinSketch, BinSketch> Extend(SampledFlow[] sample)
    {
        var entropies = Measure(sample);
        return bin => bin with { SketchEntropies = entropies };
    }

    public SketchEntropies? Measure(ReadOnlySpan<SampledFlow> sample)
    {
        Resize(sample);
        var successor = _successor is null ? null : Measure(_successor, sample, successor: null);
        return Measure(_current, sample, successor) ?? successor;
    }

    public void Persist(IArchive archive)
    {
        _size.Persist(archive);
        var sizes = (Current: _current.Layout.SubTrafficsPerHash, Next: _successor?.Layout.SubTrafficsPerHash);
        _binsUntilTakeover = archive.Keep("takeover", _binsUntilTakeover);
        if (archive.Keep("sizes", sizes) is var kept && kept != sizes)
        {
            (_current, _successor) = (CellsOfSize(kept.Current), kept.Next is { } next ? CellsOfSize(next) : null);
        }
    }

    private static SketchEntropies? Measure(
        CellEntropies cells, ReadOnlySpan<SampledFlow> sample, SketchEntropies? successor) =>
        sample.Length < MinFlowsPerCell * cells.Layout.CellsPerHash
            ? null
            : new SketchEntropies(cells.Layout.SubTrafficsPerHash, cells.Measure(sample), successor);

    private CellEntropies CellsOfSize(int size) => new(new SketchLayout(options with { SubTraffics = size }));

    private void Resize(ReadOnlySpan<SampledFlow> sample)
    {
        _size.Count(sample);
        if (_successor is not null && --_binsUntilTakeover == 0)
        {
            // Keep the current size if it has become the best one again.
            _current = _size.Best == _current.Layout.SubTrafficsPerHash ? _current : _successor;
            _successor = null;
        }

        if (_successor is null && _size.NeedsResize(_current.Layout.SubTrafficsPerHash))
        {
            _successor = CellsOfSize(_size.Best);
            _binsUntilTakeover = options.WindowBins;
        }
    }
}
