using Anomaly.Evaluation.Experiments;
using Anomaly.Evaluation.Experiments.Igte;
using Anomaly.Ingest;

namespace Anomaly.Evaluation.Tests;

public sealed class IgteExperimentTests
{
    [Fact]
    public void On_a_simulated_day_the_line_fits_and_finds_large_flows_that_the_baseline_misses()
    {
        var context = new ExperimentContext(Inputs: null, new ReadOptions(), Seed: 1, CancellationToken.None);

        var figures = new IgteExperiment(simulatedBins: 288, recordsPerMinute: 300).Run(context).Figures
            .ToDictionary(figure => figure.Name, figure => figure.Ours);

        Assert.InRange(figures["sFlow: correlation"], 0.95, 1);
        Assert.InRange(figures["sFlow: large flows, regression, TPR %"], 90, 100);
        Assert.InRange(figures["sFlow: large flows, Barford, TPR %"], 0, 50);
    }

    [Fact]
    public void The_backbone_and_its_size_change_the_substitute_traffic()
    {
        var small = new ExperimentContext(Inputs: null, new ReadOptions(), Seed: 1, CancellationToken.None);
        var backbone = small with { IsBackbone = true };
        ExperimentContext[] contexts = [small, backbone, backbone with { RecordsPerMinute = 600 }];

        var runs = Array.ConvertAll(contexts, new IgteExperiment(simulatedBins: 60, recordsPerMinute: 300).Run);

        Assert.Contains("of a simulated backbone link", runs[1].Data);
        Assert.Distinct(runs.Select(run => run.Figures[0].Ours));
    }

    [Fact]
    public void Every_22nd_bin_gets_the_anomaly_at_its_share_of_the_bin()
    {
        var row = new GroupRow([.. Enumerable.Repeat(300.0, 1024)], [.. Enumerable.Repeat(3.0, 1024)]);
        GroupRow[] clean = [.. Enumerable.Repeat(row, 44)];

        var large = BinsWithAnomalies.WithLargeFlows(clean, share: 0.25, seed: 1);
        var small = BinsWithAnomalies.WithSmallFlows(clean, share: 0.25, seed: 1);

        Assert.Equal((100, 0), large.RatesOf(rows => [.. rows.Select(bin => Math.Round(bin.Bytes.Sum()) == 409_600)]));
        Assert.Equal((100, 0), small.RatesOf(rows => [.. rows.Select(bin => bin.Flows.Sum() == 4096)]));
        Assert.Equal((50, 50), small.RatesOf(rows => [.. rows.Select((_, bin) => bin < 22)]));
    }
}
