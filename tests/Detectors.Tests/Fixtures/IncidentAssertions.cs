using Anomaly.Core;
using Anomaly.Simulation;

namespace Anomaly.Detectors.Tests;

internal static class IncidentAssertions
{
    private static readonly TimeSpan Slack = TimeSpan.FromMinutes(2);

    /// <summary>Asserts that the link's one event is its only incident, with the right name, times and votes.</summary>
    public static Incident AssertSingleIncident(this SimulatedLink link)
    {
        var truth = Assert.Single(link.Truth);
        var incident = Assert.Single(link.Detect());

        Assert.True(Scorecard.Of([incident], [truth]).RightlyNamed == 1, $"'{incident.Summary}' is not {truth}");
        Assert.Equal(truth.Start, incident.Start, Slack);
        Assert.Equal(truth.End, incident.End, Slack);
        Assert.NotEmpty(incident.Votes);
        return incident;
    }
}
