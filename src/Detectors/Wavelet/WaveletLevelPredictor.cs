using Anomaly.Detectors.Snapshots;

namespace Anomaly.Detectors.Wavelet;

/// <summary>Predicts and scores the wavelet coefficients of one level.</summary>
/// <remarks>
/// The first window learns only from normal coefficients. An anomaly starts a second window, which learns from all
/// coefficients. If the first window still finds anomalies when the second has enough residuals, the change is lasting,
/// and the second window replaces the first.
/// </remarks>
internal sealed class WaveletLevelPredictor(int level, WaveletOptions options) : IPersistent
{
    private WaveletLevelState _first = new(level, options);
    private WaveletLevelState? _second;
    private int _normalBins;

    /// <summary>The residual in standard deviations; zero while there are too few residuals to tell.</summary>
    public double Evaluate(double coefficient, double leastSigma)
    {
        var score = _first.CanEvaluate ? _first.ResidualOf(coefficient) / Math.Max(_first.Sigma, leastSigma) : 0;
        if (Math.Abs(score) > options.Lambda)
        {
            _normalBins = 0;
            _second ??= _first.Fork();
            _first.Replace();
        }
        else
        {
            _normalBins++;
            _first.Learn(coefficient);
        }

        _second?.Learn(coefficient);
        if (_normalBins > options.FewestResiduals / 4)
        {
            _second = null;
        }
        else if (_second is { CanEvaluate: true } && _normalBins == 0)
        {
            (_first, _second) = (_second, null);
        }

        return score;
    }

    public void Persist(IArchive archive)
    {
        _normalBins = archive.Keep("calm", _normalBins);
        _first.Persist(archive.Part("first"));
        if (archive.Keep("forked", _second is not null))
        {
            (_second ??= _first.Fork()).Persist(archive.Part("second"));
        }
    }
}
