using Anomaly.Detectors.Snapshots;

namespace Anomaly.Detectors.Wavelet;

/// <summary>The level, from 1 for the finest, that deviates most, and its residual in standard deviations.</summary>
public readonly record struct WaveletScore(int Level, double Deviation);

/// <summary>
/// Wang, Gong, Hu and Zhang, "Network Anomaly Detection based on Traffic Prediction", on one series: each level of
/// its wavelet transform is predicted, and a large residual is an anomaly.
/// </summary>
public sealed class WaveletPredictor(WaveletOptions options) : IPersistent
{
    /// <summary>Of the series' level. On a series that never moved, any change would be infinitely many σ.</summary>
    private const double LeastRelativeSigma = 1e-3;

    private readonly HaarTransform _transform = new(options.Levels);
    private readonly LevelPredictor[] _levels =
        [.. Enumerable.Range(1, options.Levels).Select(level => new LevelPredictor(level, options))];

    /// <param name="deviations">Empty, or gets each level's residual in standard deviations.</param>
    public WaveletScore Next(double value, Span<float> deviations = default)
    {
        Span<double> details = stackalloc double[_levels.Length];
        var signal = options.TakesRoot ? Math.CopySign(Math.Sqrt(Math.Abs(value)), value) : value;
        var leastSigma = Math.Max(double.Epsilon, LeastRelativeSigma * Math.Abs(_transform.Next(signal, details)));
        var strongest = default(WaveletScore);
        for (var level = 0; level < _levels.Length; level++)
        {
            var deviation = _levels[level].Judge(details[level], leastSigma);
            if (!deviations.IsEmpty)
            {
                deviations[level] = (float)deviation;
            }

            if (Math.Abs(deviation) > Math.Abs(strongest.Deviation))
            {
                strongest = new WaveletScore(level + 1, deviation);
            }
        }

        return strongest;
    }

    public void Persist(IArchive archive)
    {
        _transform.Persist(archive);
        archive.KeepEach("level", _levels);
    }
}
