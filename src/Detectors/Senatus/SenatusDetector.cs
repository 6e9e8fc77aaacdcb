using System.Globalization;
using Anomaly.Core;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Statistics;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Senatus;

/// <summary>
/// Abdelkefi, Jiang and Sharma, "SENATUS: An Approach to Joint Traffic Anomaly Detection and Root Cause Analysis".
/// </summary>
/// <remarks>
/// The method has three stages. Election: the networks and ports with the most small flows become senators. Voting: a
/// senator votes when its flow count jumps. Decision: the small flows of the voting senators are matched against
/// signatures of DDoS, DoS and network scans, which identify the hosts.
/// </remarks>
internal sealed class SenatusDetector(SenatusOptions options) : IDetector, ITeachable
{
    public const string Name = "senatus";

    public const int MinBins = 8;

    private readonly SlidingWindow<SmallFlowHistograms> _past = new(options.WindowBins - 1);
    private readonly IntensityThresholds _thresholds = new(options);
    private readonly ProbedPortVoting _ports = new(options);

    public void Train(IReadOnlyList<BinSketch> warmUp)
    {
        foreach (var bin in warmUp)
        {
            Learn(bin);
        }
    }

    public IReadOnlyList<Suspect> Judge(BinSketch bin)
    {
        IReadOnlyList<Suspect> suspects =
            bin.Histograms is { } histograms && _past.Count >= MinBins
                ? [.. SuspectsIn(bin, histograms), .. _ports.Vote(bin)]
                : [];
        Learn(bin);
        return suspects;
    }

    public MethodView Show() => _past.Count < MinBins
        ? MethodView.WaitingForBins(Name, MinBins - _past.Count)
        : MethodView.Of(Name, SenatorPlots.Of([.. _past], options));

    public void Teach(LabelledAnomaly anomaly) => _thresholds.Teach(anomaly);

    public void Persist(IArchive archive)
    {
        archive.KeepAll("past", _past);
        _ports.Persist(archive.Part("ports"));
    }

    private static string Text(double number, string format) => number.ToString(format, CultureInfo.InvariantCulture);

    private void Learn(BinSketch bin)
    {
        if (bin is { IsComplete: true, Histograms: { } histograms })
        {
            _past.Add(histograms);
            _ports.Learn(bin);
        }
    }

    /// <summary>H1 ∪ H2: what either heuristic finds is reported, and what both find is reported once.</summary>
    private IEnumerable<Suspect> SuspectsIn(BinSketch bin, SmallFlowHistograms histograms)
    {
        SmallFlowHistograms[] window = [.. _past, histograms];
        var united =
            from heuristic in Enum.GetValues<Heuristic>()
            let flows = BinVotes.OnLast(window, heuristic, options).FlowsOfVoters(bin.Sample)
            from signature in AttackSignatureMatcher.Match(flows, _thresholds)
            group new HeuristicMatch(heuristic, signature) by (signature.Kind, signature.Source, signature.Target);
        foreach (var matches in united)
        {
            var vote = VoteOf([.. matches], histograms);
            if (matches.Key.Source is { } source)
            {
                yield return Suspect.Source(source, vote);
            }

            if (matches.Key.Target is { } target)
            {
                yield return Suspect.Target(Prefix.Host(target), vote);
            }
        }
    }

    private Vote VoteOf(HeuristicMatch[] matches, SmallFlowHistograms histograms)
    {
        var (heuristic, signature) = matches.MaxBy(match => match.Signature.Vote);
        var errors =
            from feature in Enum.GetValues<Feature>()
            let error = histograms.Of(heuristic, feature).ApproximationError(options.Senators)
            select $"{WireName.Of(feature)} {Text(error, "0.00")}";
        return new Vote(Name, signature.Vote, options.VoteThreshold)
        {
            Evidence =
            [
                new("signature", WireName.Of(signature.Kind)),
                new("heuristics", string.Join(", ", matches.Select(match => match.Heuristic.Symbol()).Distinct())),
                new("intensity", Text(signature.Intensity, "0")),
                new("intensity_threshold", Text(_thresholds.Of(signature.Kind), "0")),
                new("approximation_errors", string.Join(", ", errors)),
            ],
        };
    }

    private readonly record struct HeuristicMatch(Heuristic Heuristic, Signature Signature);
}
