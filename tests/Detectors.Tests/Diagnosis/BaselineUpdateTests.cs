using Anomaly.Core;
using Anomaly.Simulation;

namespace Anomaly.Detectors.Tests;

public sealed class BaselineUpdateTests
{
    [Theory]
    [InlineData(FloodVector.Udp, 5)]
    [InlineData(FloodVector.Syn, 40)]
    [InlineData(FloodVector.NtpAmplification, 40)]
    public void An_attack_from_the_first_minute_is_found(FloodVector vector, int minutes)
    {
        var link = TestLinks.With(new FloodSpec(vector, Timing.Minutes(at: 0, minutes), Share: 0.3));

        Assert.InRange(
            link.AssertSingleIncident().Detected, TestLinks.Options.Start, TestLinks.Options.Start.AddMinutes(2));
    }

    [Fact]
    public void An_attack_that_fills_most_of_the_warm_up_is_found() =>
        TestLinks.With(new FloodSpec(FloodVector.Udp, Timing.Minutes(at: 2, length: 20), Share: 0.3))
            .AssertSingleIncident();

    [Fact]
    public void A_ramp_over_hours_at_a_busy_server_is_not_learned()
    {
        var options = TestLinks.Options with { Duration = TimeSpan.FromHours(5) };
        var ramp = new FloodSpec(FloodVector.Ack, Timing.Minutes(at: 35, length: 260), Share: 0.2)
        {
            Aim = FloodAim.BusyServer,
            Shape = FloodShape.Ramped,
        };
        var link = new SimulatedLink(options, [ramp]);

        var incident = Assert.Single(link.Detect());

        Assert.Equal(("ack-flood", link.Truth[0].Target), (incident.Vector, incident.Target));
    }

    [Fact]
    public void A_long_attack_does_not_raise_the_baseline()
    {
        var options = TestLinks.Options with { Duration = TimeSpan.FromMinutes(130), RecordsPerMinute = 400 };
        var first = new FloodSpec(FloodVector.Udp, Timing.Minutes(at: 35, length: 70), Share: 0.5)
        {
            Target = Prefix.Host(TestFlows.Victim),
        };
        var second = first with { When = Timing.Minutes(at: 122, length: 5) };
        var link = new SimulatedLink(options, [first, second]);

        var incidents = link.Detect();

        Assert.Equal(2, incidents.Length);
        Assert.Equal(link.Truth[0].End, incidents[0].End, TimeSpan.FromMinutes(1));
        Assert.All(incidents, incident => Assert.Equal(0, incident.UsualBps));
    }
}
