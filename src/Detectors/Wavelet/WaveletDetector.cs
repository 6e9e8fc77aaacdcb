using System.Globalization;
using Anomaly.Core;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Wavelet;

/// <summary>
/// Runs a <see cref="WaveletPredictor"/> on each measure of the link or the series, and on each large prefix.
/// </summary>
internal sealed class WaveletDetector(DetectionSettings settings) : IDetector
{
    public const string Name = "wavelet";

    private const int MaxPrefixes = 256;

    private readonly WaveletPredictor[] _predictors =
        [.. settings.Measures.Select(_ => new WaveletPredictor(settings.Wavelet))];

    private readonly RecentResiduals _recent = new(settings);
    private readonly PrefixModels<WaveletPredictor> _prefixes =
        new(MaxPrefixes, () => new WaveletPredictor(settings.Wavelet));

    /// <summary>
    /// Trains in reverse order, so that the first evaluated bin follows its neighbours without a jump.
    /// </summary>
    public void Train(IReadOnlyList<BinSketch> warmUp)
    {
        foreach (var bin in warmUp.Reverse())
        {
            StrongestVote(bin, deviations: []);
        }
    }

    public IReadOnlyList<Suspect> Judge(BinSketch bin)
    {
        if (!bin.IsComplete)
        {
            return [];
        }

        var onLink = StrongestVote(bin, _recent.Add(bin.Start)) is { } vote ? TopDestinations.Of(bin, vote) : [];
        return [.. onLink, .. DropsIn(bin)];
    }

    public MethodView Show() => _recent.HasAny
        ? MethodView.Of(Name, _recent.Plots())
        : MethodView.Waiting(Name, $"{settings.Wavelet.FewestResiduals} complete bins, to learn its prediction error");

    public void Persist(IArchive archive)
    {
        archive.KeepEach("measure", _predictors);
        _recent.Persist(archive);
        _prefixes.Persist(archive.Part("prefixes"));
    }

    private IEnumerable<Suspect> DropsIn(BinSketch bin)
    {
        foreach (var (level, predictor) in _prefixes.Next(bin))
        {
            var score = predictor.Next(level.Hosts);
            if (Math.Abs(score.Deviation) > settings.Wavelet.Lambda && level.Hosts < level.UsualHosts)
            {
                yield return Suspect.Drop(level.Prefix, VoteOf(score, "active hosts"));
            }
        }
    }

    private Vote VoteOf(WaveletScore score, string measure)
    {
        var level = score.Level.ToString(CultureInfo.InvariantCulture);
        return new Vote(Name, Math.Abs(score.Deviation), settings.Wavelet.Lambda)
        {
            Evidence = [new Fact("measure", measure), new Fact("level", level)],
        };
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
                strongest = VoteOf(score, settings.Measures[measure]);
            }
        }

        return strongest;
    }
}
