namespace Anomaly.Simulation.Tests;

public sealed class OutageTests
{
    [Theory]
    [InlineData(0.7, 0.24, 0.38)]
    [InlineData(1, 0, 0)]
    public void It_takes_its_share_of_the_traffic_away_and_gives_it_back(double lost, double least, double most)
    {
        var options = InjectedFlows.ShortLink with { RecordsPerMinute = 3000 };
        var link = new SimulatedLink(options, [new OutageSpec(InjectedFlows.FourMinutes, lost)]);

        var usual = new SimulatedLink(options, []).Flows().PerMinute(options);
        var actual = link.Flows().PerMinute(options);

        Assert.InRange((double)actual[1..5].Sum() / usual[1..5].Sum(), least, most);
        Assert.InRange((double)actual[0] / usual[0], 0.9, 1.1);
        Assert.InRange((double)actual[5] / usual[5], 0.9, 1.15);
    }
}
