using Anomaly.Core;

namespace Anomaly.EndToEnd.Tests;

public sealed class RecordedSeriesTests
{
    [SharedDataTheory]
    [InlineData("cesnet-1367", ".csv.gz")]
    [InlineData("nab-ec2-network-in-257a54", ".csv")]
    [InlineData("nab-elb-request-count", ".csv")]
    public async Task A_labelled_surge_is_found(string name, string extension)
    {
        var stem = SharedData.PathOf($"data/series/{name}");

        var card = DetectRunner.Score(await DetectRunner.JsonAsync(stem + extension), stem + ".truth.csv");

        Assert.NotEqual(0, card.RightlyNamed);
    }

    [SharedDataFact]
    public async Task Seven_weeks_of_a_transatlantic_link_have_at_most_two_alarms_each() =>
        Assert.InRange((await DetectAsync("cortez-a5m")).Count, 0, 14);

    [SharedDataFact]
    public async Task The_opening_match_and_the_semi_finals_of_the_world_cup_are_surges()
    {
        var surges = (await DetectAsync("worldcup98")).Where(incident => incident.Kind == IncidentKind.Other);

        var days = surges.Select(surge => (surge.Start.Month, surge.Start.Day)).ToHashSet();
        Assert.Subset(days, new HashSet<(int, int)> { (6, 10), (7, 7), (7, 8) });
    }

    private static async Task<List<Incident>> DetectAsync(string name) =>
        DetectRunner.IncidentsIn(await DetectRunner.JsonAsync(SharedData.PathOf($"data/series/{name}.csv.gz")));
}
