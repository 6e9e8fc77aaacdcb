namespace Anomaly.EndToEnd.Tests;

public sealed class SampleTests(SampleFixture sample) : IClassFixture<SampleFixture>
{
    [Fact]
    public void Each_of_the_four_events_is_one_rightly_named_incident()
    {
        var card = DetectRunner.Score(sample.Json, SampleFixture.TruthPath);

        Assert.Equal(4, card.Events.Count);
        Assert.All(card.Events, score => Assert.True(score.IsOneRightlyNamedIncident()));
        Assert.Equal(4, DetectRunner.IncidentsIn(sample.Json).Count);
    }

    [Fact]
    public async Task The_readme_shows_what_the_program_prints()
    {
        var table = await new AnomalyProcess("detect", SampleFixture.FlowsPath).OutputAsync();

        Assert.Contains($"```\n{table}```", File.ReadAllText(Repository.PathOf("README.md")));
    }

    [Fact]
    public async Task The_sample_is_what_the_simulator_writes()
    {
        using var scratch = new ScratchFolder();
        var truth = scratch.PathOf("truth.csv");

        var flows = await new AnomalyProcess("simulate", "--sample", "--truth", truth).OutputAsync();

        Assert.Equal(System.Text.Encoding.UTF8.GetString(sample.CsvOf(sample.Rows)), flows);
        Assert.Equal(File.ReadAllText(SampleFixture.TruthPath), File.ReadAllText(truth));
    }
}
