using Anomaly.Detectors.Snapshots;

namespace Anomaly.Detectors.Wavelet;

/// <summary>The level, from 1 for the finest, that deviates most, and its residual in standard deviations.</summary>
public readonly record struct WaveletScore(int Level, double Deviation);

/// <summary>Wang, Gong, Hu and Zhang, "Network Anomaly Detection based on Traffic Prediction", on one series.</summary>
/// <remarks>
/// A Haar wavelet transform splits the series into levels of detail. At each level an adaptive AR(2) model predicts the
/// next coefficient. A prediction error of more than λ standard deviations at any level is an anomaly.
/// </remarks>
public sealed class WaveletPredictor(WaveletOptions options) : IPersistent
{
    /// <summary>
    /// The minimum σ, as a share of the series' level. Without it, any change in a constant series would be infinitely
    /// many σ.
    /// </summary>
    private const double MinRelativeSigma = 1e-3;

    private readonly HaarTransform _transform = new(options.Levels);
    private readonly WaveletLevelPredictor[] _levels =
        [.. Enumerable.Range(1, options.Levels).Select(level => new WaveletLevelPredictor(level, options))];

    /// <param name="deviations">Empty, or gets each level's residual in standard deviations.</param>
    public WaveletScore Next(double value, Span<float> deviations = default)
    {
        Span<double> details = stackalloc double[_levels.Length];
        var signal = options.TakesRoot ? Math.CopySign(Math.Sqrt(Math.Abs(value)), value) : value;
        var leastSigma = Math.Max(double.Epsilon, MinRelativeSigma * Math.Abs(_transform.Next(signal, details)));
        var strongest = default(WaveletScore);
        for (var level = 0; level < _levels.Length; level++)
        {
            var deviation = _levels[level].Evaluate(details[level], leastSigma);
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
