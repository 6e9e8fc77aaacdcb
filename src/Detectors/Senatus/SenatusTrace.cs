using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Senatus;

/// <summary>The election and the votes on a recorded trace, each heuristic on its own, for experiments.</summary>
public sealed class SenatusTrace
{
    private readonly SampledFlow[][] _bins;
    private readonly SenatusOptions _options;
    private readonly SmallFlowHistograms[] _histograms;
    private readonly Dictionary<Heuristic, BinVotes?[]> _binVotes;
    private readonly bool _isAsPublished;

    private SenatusTrace(SampledFlow[][] bins, SenatusOptions options, bool isAsPublished)
    {
        _bins = bins;
        _options = options;
        _isAsPublished = isAsPublished;
        var sketch = new SmallFlowCounter(options);
        _histograms = Array.ConvertAll(bins, bin => sketch.Count(bin));
        _binVotes = Enum.GetValues<Heuristic>().ToDictionary(
            heuristic => heuristic,
            heuristic => isAsPublished ? VoteOnWholeTrace(heuristic) : VoteBinByBin(heuristic));
    }

    /// <summary>Votes on the raw counts of all bins at once.</summary>
    public static SenatusTrace AsPublished(SampledFlow[][] bins, SenatusOptions options) => new(bins, options, true);

    /// <summary>Votes as the detector does, on each bin from the ones before it.</summary>
    public static SenatusTrace AsOperated(SampledFlow[][] bins, SenatusOptions options) => new(bins, options, false);

    /// <summary>The election's approximation error σ, averaged over the bins.</summary>
    public double ApproximationError(Heuristic heuristic, Feature feature) =>
        _histograms.Average(bin => bin.Of(heuristic, feature).ApproximationError(_options.Senators));

    public bool IsAnomalous(int bin, Heuristic heuristic) => _binVotes[heuristic][bin] is { IsAnomalous: true };

    /// <summary>The paper gives a bin one root cause. Of the signatures that match, that is the most intense.</summary>
    public Signature? RootCause(int bin, Heuristic heuristic, IntensityThresholds thresholds)
    {
        if (_binVotes[heuristic][bin] is not { IsAnomalous: true } votes)
        {
            return null;
        }

        var flows = _isAsPublished ? votes.FlowsAroundVoters(_bins[bin]) : votes.FlowsOfVoters(_bins[bin]);
        return AttackSignatureMatcher.Match(flows, thresholds).MaxBy(signature => signature.Intensity);
    }

    private BinVotes?[] VoteOnWholeTrace(Heuristic heuristic)
    {
        var byFeature = Array.ConvertAll(Enum.GetValues<Feature>(), feature =>
            WholeTraceVoting.Vote(Array.ConvertAll(_histograms, bin => bin.Of(heuristic, feature)), _options));
        var binVotes = new BinVotes?[_bins.Length];
        for (var bin = 0; bin < binVotes.Length; bin++)
        {
            var votes = Array.ConvertAll(byFeature, byBin => byBin[bin]);
            binVotes[bin] = new BinVotes(heuristic, votes, _histograms[bin].EdgeSystems, _options);
        }

        return binVotes;
    }

    private BinVotes?[] VoteBinByBin(Heuristic heuristic)
    {
        var binVotes = new BinVotes?[_bins.Length];
        for (var bin = SenatusDetector.MinBins; bin < binVotes.Length; bin++)
        {
            var first = Math.Max(0, bin + 1 - _options.WindowBins);
            binVotes[bin] = BinVotes.OnLast(_histograms[first..(bin + 1)], heuristic, _options);
        }

        return binVotes;
    }
}
