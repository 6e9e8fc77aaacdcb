using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Senatus;

/// <summary>The votes on one bin under one heuristic, and the flows that they point at.</summary>
/// <param name="votesByFeature">For each <see cref="Feature"/>, the voting senators with their votes.</param>
internal sealed class BinVotes(
    Heuristic heuristic, Dictionary<ulong, double>[] votesByFeature, uint[] edgeAsNumbers, SenatusOptions options)
{
    public bool IsAnomalous => votesByFeature.Count(votes => votes.Count > 0) >= options.FeaturesNeeded;

    /// <param name="window">The bins up to the one to vote on.</param>
    public static BinVotes OnLast(SmallFlowHistograms[] window, Heuristic heuristic, SenatusOptions options)
    {
        var last = window[^1];
        var votes = Array.ConvertAll(Enum.GetValues<Feature>(), feature =>
            SenatorVoting.Vote(
                Array.ConvertAll(window, bin => bin.Of(heuristic, feature)), last.FlowsPerSeen, options));
        return new BinVotes(heuristic, votes, last.EdgeSystems, options);
    }

    /// <summary>The small flows that belong to the voting senators of enough features.</summary>
    public List<SuspiciousFlow> FlowsOfVoters(ReadOnlySpan<SampledFlow> sample)
    {
        var flows = new List<SuspiciousFlow>();
        foreach (ref readonly var sampled in IsAnomalous ? sample : [])
        {
            if (VoteFor(sampled.Flow) is > 0 and var vote)
            {
                flows.Add(Suspect(sampled, vote));
            }
        }

        return flows;
    }

    /// <summary>
    /// The paper's wider selection: all small flows to the destination network of a voter's flow, or from its source
    /// network to its destination port.
    /// </summary>
    public List<SuspiciousFlow> FlowsAroundVoters(SampledFlow[] sample)
    {
        var small = Array.FindAll(sample, sampled => options.IsSmall(sampled.Flow, heuristic));
        var voters = small.Select(sampled => sampled.Flow).Where(flow => VoteFor(flow) > 0).ToArray();
        var targets = voters.Select(TargetOf).ToHashSet();
        var sweeps = voters.Select(SweepOf).ToHashSet();
        var strongest = voters.Select(flow => VoteFor(flow)).DefaultIfEmpty().Max();
        return
        [
            .. small
                .Where(sampled => targets.Contains(TargetOf(sampled.Flow)) || sweeps.Contains(SweepOf(sampled.Flow)))
                .Select(sampled => Suspect(sampled, strongest)),
        ];

        ulong TargetOf(Flow flow) => ValueOf(flow, Feature.DestinationNetwork);
        (ulong, ushort) SweepOf(Flow flow) => (ValueOf(flow, Feature.SourceNetwork), flow.DestinationPort);
    }

    private static SuspiciousFlow Suspect(in SampledFlow sampled, double vote) => new(
        sampled.Flow.Source,
        sampled.Flow.Destination,
        sampled.Flow.DestinationPort,
        sampled.Tally.Flows,
        sampled.Tally.SeenFlows,
        vote);

    /// <summary>
    /// The strongest vote among the senators that a small flow belongs to; zero if too few features voted.
    /// </summary>
    private double VoteFor(in Flow flow)
    {
        if (!options.IsSmall(flow, heuristic))
        {
            return 0;
        }

        var features = 0;
        double strongest = 0;
        for (var feature = 0; feature < votesByFeature.Length; feature++)
        {
            var votes = votesByFeature[feature];
            if (votes.Count > 0 && votes.TryGetValue(ValueOf(flow, (Feature)feature), out var vote))
            {
                features++;
                strongest = Math.Max(strongest, vote);
            }
        }

        return features >= options.FeaturesNeeded ? strongest : 0;
    }

    private ulong ValueOf(in Flow flow, Feature feature) => SmallFlowHistograms.ValueOf(flow, feature, edgeAsNumbers);
}
