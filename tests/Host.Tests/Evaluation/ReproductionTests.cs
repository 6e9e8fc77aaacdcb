using System.Text;
using System.Text.Json.Nodes;
using Anomaly.Evaluation;
using Anomaly.Evaluation.Experiments;
using Anomaly.Evaluation.Experiments.Series;
using Anomaly.Host.Output;

namespace Anomaly.Host.Tests;

public sealed class ReproductionTests
{
    private static readonly Reproduction Result =
        new("a link", [new("found, %", "92", 100.0 / 3), new("slope", null, double.NaN)]);

    [Fact]
    public void A_figure_that_does_not_exist_is_absent_in_every_format()
    {
        Assert.EndsWith("found, %  92         33.3\nslope     -          -\n", Printed(OutputFormat.Table));
        Assert.Contains("\nslope,,,", Printed(OutputFormat.Csv));
        var lines = Printed(OutputFormat.Json).TrimEnd().Split('\n');
        Assert.Equal([33.3333, null], lines.Select(line => (double?)JsonNode.Parse(line)!["ours"]));
    }

    [Fact]
    public async Task An_experiment_runs_on_the_input()
    {
        var rows = Enumerable.Range(0, 600).Select(row => $"{1_772_460_000 + (60 * row)},{1000 + (row * 37 % 50)}\n");
        var cli = new InProcessCli { Input = "time,packets\n" + string.Concat(rows) };

        var table = await cli.OutputAsync("evaluate", "--paper", "wavelet", "-");

        Assert.StartsWith("Paper: Wang, Gong, Hu and Zhang", table);
        Assert.Contains("of the input (packets)", table);
    }

    [Fact]
    public async Task An_unknown_paper_is_answered_with_the_known_ones()
    {
        var outcome = await new InProcessCli().RunAsync("evaluate", "--paper", "nope");

        Assert.Equal(2, outcome.Status);
        Assert.All(ExperimentList.All, experiment => Assert.Contains(experiment.Name, outcome.Error));
    }

    private static string Printed(OutputFormat format)
    {
        using var output = new MemoryStream();
        PaperComparisonOutput.Write(new WaveletExperiment(), Result, format, output);
        return Encoding.UTF8.GetString(output.ToArray());
    }
}
