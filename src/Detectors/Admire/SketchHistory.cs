using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Admire;

/// <summary>The recent entropies at one sketch size, and the models that are fitted to them.</summary>
internal sealed class SketchHistory(AdmireOptions options) : IPersistent
{
    private const int MinBins = 12;

    private readonly SlidingWindow<float[]> _window = new(options.WindowBins);
    private SketchModel[]? _models;
    private float[][]? _fittedTo;
    private int _binsSinceFit;

    public SketchLayout Layout { get; } = new(options);

    public void Learn(float[] entropies)
    {
        _window.Add(entropies);
        _binsSinceFit++;
    }

    /// <summary>The listed sub-traffics of each variant; null while the history is too short.</summary>
    public ListedSubTraffics[]? Evaluate(float[] entropies)
    {
        if (_window.Count < MinBins)
        {
            return null;
        }

        if (_fittedTo is null || _binsSinceFit >= options.RefitBins)
        {
            (_fittedTo, _models, _binsSinceFit) = ([.. _window], null, 0);
        }

        _models ??= [.. AdmireVariants.All.Select(variant => SketchModel.OfEntropies(_fittedTo, variant, options))];
        return Array.ConvertAll(_models, model => model.Evaluate(entropies));
    }

    public void Persist(IArchive archive)
    {
        archive.KeepAll("window", _window);
        (_fittedTo, _binsSinceFit) = archive.Keep("fit", (_fittedTo, _binsSinceFit));
    }
}
