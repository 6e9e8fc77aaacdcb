using Anomaly.Core;
using Anomaly.Evaluation.Experiments;
using Anomaly.Evaluation.Experiments.Senatus;
using Anomaly.Ingest;
using Anomaly.Simulation;

namespace Anomaly.Evaluation.Tests;

public sealed class SenatusExperimentTests
{
    [Fact]
    public void On_a_short_link_it_finds_most_attacks_and_more_than_the_baseline()
    {
        var context = new ExperimentContext(Inputs: null, new ReadOptions(), Seed: 1, CancellationToken.None);

        var figures = new SenatusExperiment(links: 1, hours: 12, recordsPerMinute: 300).Run(context).Figures
            .ToDictionary(figure => figure.Name, figure => figure.Ours);

        Assert.InRange(figures["H1 ∪ H2: found, %"], 60, 100);
        Assert.InRange(figures["KL with Apriori: found, %"], 1, figures["H1 ∪ H2: found, %"] - 1);
        Assert.InRange(figures["H1 ∪ H2: of those found by any, %"], figures["H1 ∪ H2: found, %"], 100);
    }

    [Fact]
    public void A_bin_is_found_by_any_right_cause_and_false_by_any_wrong_one()
    {
        var victim = Address.Parse("192.0.2.1");
        var flood = new TruthEvent(default, default, IncidentKind.Ddos, Source: null, Prefix.Host(victim));
        var right = new RootCause(IncidentKind.Ddos, Source: null, victim);
        var score = new RootCauseScore();

        score.Add(flood, right, right with { Target = Address.Parse("192.0.2.2") });
        score.Add(flood, right with { Kind = IncidentKind.Dos });
        score.Add(attack: null, right);
        score.Add(attack: null, null, null);

        Assert.Equal(50, score.FoundPercent);
        Assert.Equal(75, score.FalsePercent);
    }
}
