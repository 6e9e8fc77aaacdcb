using System.Globalization;
using Anomaly.Core;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Wavelet;

/// <summary>Runs a <see cref="WaveletPredictor"/> on each measure of the link or the series.</summary>
internal sealed class WaveletDetector(DetectionSettings settings) : IDetector
{
    public const string Name = "wavelet";

    private readonly WaveletPredictor[] _predictors =
        [.. settings.Measures.Select(_ => new WaveletPredictor(settings.Wavelet))];

    private readonly RecentResiduals _recent = new(settings);

    /// <summary>Backwards, so that the first bin to be judged follows its neighbours without a jump.</summary>
    public void Train(IReadOnlyList<BinSketch> warmUp)
    {
        foreach (var bin in warmUp.Reverse())
        {
            StrongestVote(bin, deviations: []);
        }
    }

    public IReadOnlyList<Suspect> Judge(BinSketch bin) =>
        bin.IsComplete && StrongestVote(bin, _recent.Add(bin.Start)) is { } vote ? Culprits.Of(bin, vote) : [];

    public MethodView Show() => _recent.HasAny
        ? MethodView.Of(Name, _recent.Plots())
        : MethodView.Waiting(Name, $"{settings.Wavelet.FewestResiduals} whole bins, to learn how well it predicts");

    public void Persist(IArchive archive)
    {
        archive.KeepEach("measure", _predictors);
        _recent.Persist(archive);
    }

    private Vote? StrongestVote(BinSketch bin, Span<float> deviations)
    {
        var levels = deviations.Length / _predictors.Length;
        Vote? strongest = null;
        foreach (var (measure, level) in bin.Levels.Index().Where(each => double.IsFinite(each.Item)))
        {
            var score = _predictors[measure].Next(level, deviations.Slice(measure * levels, levels));
            if (Math.Abs(score.Deviation) > (strongest?.Score ?? settings.Wavelet.Lambda))
            {
                var scale = score.Level.ToString(CultureInfo.InvariantCulture);
                strongest = new Vote(Name, Math.Abs(score.Deviation), settings.Wavelet.Lambda)
                {
                    Evidence = [new Fact("measure", settings.Measures[measure]), new Fact("level", scale)],
                };
            }
        }

        return strongest;
    }
}
