using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Wavelet;

/// <summary>The recent coefficients of one level, the model that predicts the next, and its recent residuals.</summary>
internal sealed class WaveletLevelState : IPersistent
{
    private readonly WaveletOptions _options;
    private readonly SlidingWindow<double> _squaredResiduals;

    // Newest first. Neighbouring coefficients of level j are redundant, so the two lags are 2ʲ apart.
    private readonly double[] _coefficients;
    private AdaptiveAutoregression _model;

    public WaveletLevelState(int level, WaveletOptions options)
        : this(new double[(1 << level) + 1], new AdaptiveAutoregression(options.UpdateCoefficient), options)
    {
    }

    private WaveletLevelState(double[] coefficients, AdaptiveAutoregression model, WaveletOptions options)
    {
        _coefficients = coefficients;
        _model = model;
        _options = options;
        _squaredResiduals = new SlidingWindow<double>(options.WindowBins);
    }

    public bool CanEvaluate => _squaredResiduals.Count >= _options.FewestResiduals;

    public double Sigma => Math.Sqrt(_squaredResiduals.Average());

    public double ResidualOf(double coefficient) => coefficient - _model.Predict(_coefficients[0], _coefficients[^1]);

    /// <summary>A window with the same past and model, and no residuals yet.</summary>
    public WaveletLevelState Fork() => new([.. _coefficients], _model, _options);

    public void Learn(double coefficient)
    {
        var residual = ResidualOf(coefficient);
        _squaredResiduals.Add(residual * residual);
        _model.Update(_coefficients[0], _coefficients[^1], coefficient);
        Shift(coefficient);
    }

    /// <summary>Stores the mean (0) in place of an anomalous coefficient, and does not update the model.</summary>
    public void Replace() => Shift(0);

    public void Persist(IArchive archive)
    {
        _model.Persist(archive);
        archive.KeepAll("residuals", _squaredResiduals);
        archive.Keep("coefficients", _coefficients).CopyTo(_coefficients, 0);
    }

    private void Shift(double newest)
    {
        Array.Copy(_coefficients, 0, _coefficients, 1, _coefficients.Length - 1);
        _coefficients[0] = newest;
    }
}
