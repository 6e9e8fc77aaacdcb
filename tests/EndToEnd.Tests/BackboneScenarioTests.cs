using System.Text.Json;
using Anomaly.Simulation;

namespace Anomaly.EndToEnd.Tests;

/// <summary>The backbone scenario at a tenth of its size, held to the figures that were measured on it.</summary>
public sealed class BackboneScenarioTests
{
    [Theory]
    [InlineData("both", false, 21)]
    [InlineData("both", true, 21)]
    [InlineData("asymmetric", true, 20)]
    [InlineData("inbound", false, 19)]
    [InlineData("inbound", true, 19)]
    public async Task Every_event_is_one_incident_and_no_look_alike_is_an_alarm(string view, bool isLive, int events)
    {
        string[] arguments =
        [
            "evaluate", "--scenario", "backbone", "--records-per-minute", "20000", "--view", view, "--together",
            "--networks", string.Join(',', SimulatedLink.Networks), "--format", "json",
        ];

        var output = await new AnomalyProcess(isLive ? [.. arguments, "--live"] : arguments).OutputAsync();

        var lines = output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var faults = string.Join('\n', lines.Where(line => JsonElement.Parse(line).Text("record") == "fault"));
        var score = JsonElement.Parse(lines[0]);
        Assert.Equal(events, score.Count("events"));
        Assert.True(score.Count("named") == events, faults);
        Assert.True(score.Count("split") == 0 && score.Count("false_alarms") == 0, faults);
    }
}
