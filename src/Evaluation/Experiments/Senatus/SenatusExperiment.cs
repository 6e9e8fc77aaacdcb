using Anomaly.Core;
using Anomaly.Detectors.Senatus;
using Anomaly.Evaluation.Scoring;
using Anomaly.Simulation;

namespace Anomaly.Evaluation.Experiments.Senatus;

/// <summary>Compares SENATUS (H1, H2 and both) with KL plus Apriori, on links whose attacks are known.</summary>
internal sealed class SenatusExperiment(int links = 4, int hours = 24, int recordsPerMinute = 500) : IExperiment
{
    /// <summary>The range over the four traces of the paper's Table IV.</summary>
    private static readonly (Heuristic Heuristic, Feature Feature, string Name, string Published)[] Elections =
    [
        (Heuristic.FewPackets, Feature.SourcePort, "source port", "0.02 to 0.14"),
        (Heuristic.FewBytes, Feature.SourcePort, "source port", "0.01 to 0.12"),
        (Heuristic.FewPackets, Feature.DestinationPort, "destination port", "0.03 to 0.18"),
        (Heuristic.FewBytes, Feature.DestinationPort, "destination port", "0.06 to 0.25"),
    ];

    public string Name => "senatus";

    public string Paper =>
        "Abdelkefi, Jiang and Sharma, "
        + "\"SENATUS: An Approach to Joint Traffic Anomaly Detection and Root Cause Analysis\"";

    public Reproduction Run(ExperimentContext context)
    {
        if (context.Inputs is not null)
        {
            throw new EvaluationException(
                "--paper senatus takes no input: it simulates links whose attacks it knows");
        }

        var published = new SenatusRun(SenatusOptions.Paper, TrainingFeedback.Attacks);
        var operated = new SenatusRun(new SenatusOptions(), TrainingFeedback.Nothing);
        var trained = new SenatusRun(new SenatusOptions(), TrainingFeedback.Verdicts);
        var apriori = new RootCauseScore();
        var errors = new double[Elections.Length];
        for (var link = 0; link < links; link++)
        {
            var trace = new AttackedTrace(OptionsOf(link, context), context.IsBackbone, context.Cancellation);
            var samples = trace.Samples();
            var votes = SenatusTrace.AsPublished(samples, SenatusOptions.Paper);
            var ourVotes = SenatusTrace.AsOperated(samples, new SenatusOptions());
            published.Score(trace, votes);
            operated.Score(trace, ourVotes);
            trained.Score(trace, ourVotes);
            foreach (var (bin, cause) in KlAprioriRootCauses.Of(trace.Bins).Index())
            {
                apriori.Add(trace.AttackIn(bin), cause);
            }

            foreach (var (index, election) in Elections.Index())
            {
                errors[index] += votes.ApproximationError(election.Heuristic, election.Feature) / links;
            }
        }

        var elections = Elections.Zip(errors, (election, error) => new Figure(
            $"approximation error, {election.Name}, {election.Heuristic.Symbol()}", election.Published, error));
        return new Reproduction(
            $"{links} {context.LinkName}s of {hours} hours in 15-minute bins, "
                + $"with {apriori.Attacks} scans and floods",
            [.. elections, .. Figures(published, apriori, operated, trained)]);
    }

    private static Figure[] Figures(
        SenatusRun published, RootCauseScore apriori, SenatusRun operated, SenatusRun trained) =>
    [
        new("clean bins voted anomalous, %", null, published.CleanBinsVotedPercent),
        .. Rates("H1", published.FewPackets, "64 (trace B)", null),
        .. Rates("H2", published.FewBytes, "73 (trace B)", "7.4 (trace A)"),
        .. Rates("H1 ∪ H2", published.United, "75 to 84", "at most 10"),
        new("H1 ∪ H2: scans found, %", null, published.United.FoundPercentOf(IncidentKinds.IsScan)),
        new("H1 ∪ H2: floods found, %", null, published.United.FoundPercentOf(IncidentKinds.IsFlood)),
        new("learned θ1 (DDoS), flows", null, published.Thresholds.Of(IncidentKind.Ddos)),
        new("learned θ2 (DoS), flows", null, published.Thresholds.Of(IncidentKind.Dos)),
        new("learned θ3 (scan), flows", null, published.Thresholds.Of(IncidentKind.NetworkScan)),
        .. Rates("KL with Apriori", apriori, "40 (trace D)", "5 (trace D)"),
        .. AmongFound(published, apriori),
        new("our defaults: clean bins voted anomalous, %", null, operated.CleanBinsVotedPercent),
        .. Rates("our defaults", operated.United, null, null),
        .. Rates("our defaults with verdicts", trained.United, null, null),
    ];

    /// <summary>The paper's own rate, which leaves out the attacks that none of its methods found.</summary>
    private static IEnumerable<Figure> AmongFound(SenatusRun published, RootCauseScore apriori)
    {
        var byAny = published.United.Found.Union(apriori.Found).Count();
        (string Name, RootCauseScore Score, string Published)[] methods =
        [
            ("H1", published.FewPackets, "64 (trace B)"),
            ("H2", published.FewBytes, "73 (trace B)"),
            ("H1 ∪ H2", published.United, "75 to 84"),
            ("KL with Apriori", apriori, "40 (trace D)"),
        ];
        return methods.Select(method => new Figure(
            $"{method.Name}: of those found by any, %", method.Published, 100.0 * method.Score.Found.Count() / byAny));
    }

    private static Figure[] Rates(string name, RootCauseScore score, string? found, string? wrong) =>
        [new($"{name}: found, %", found, score.FoundPercent), new($"{name}: false, %", wrong, score.FalsePercent)];

    private LinkOptions OptionsOf(int link, ExperimentContext context)
    {
        // Hash the seed first, or adjacent seeds would give the same links in another order.
        var seed = StableHash.Combine(StableHash.Combine(0, context.Seed), (ulong)link);
        return context.LinkOf(seed, TimeSpan.FromHours(hours), recordsPerMinute);
    }
}
