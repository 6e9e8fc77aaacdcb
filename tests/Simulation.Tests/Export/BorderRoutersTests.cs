namespace Anomaly.Simulation.Tests;

public sealed class BorderRoutersTests
{
    [Fact]
    public void A_silent_exporter_loses_the_records_of_that_time_and_nothing_else_changes()
    {
        var options = InjectedFlows.ShortLink with { Exporters = 2 };
        var silence = new ExporterSilence(Exporter: 1, Timing.Minutes(at: 2, length: 2));
        var period = Period.Of(options.Start + silence.When.At, silence.When.Length);
        var isLost = new SimulatedLink(options, []).Flows()
            .ToLookup(flow => $"{flow.Exporter}" == "192.0.2.2"
                && period.Contains(SimulatedExporter.ExportTimeOf(flow)));

        var link = new SimulatedLink(options with { Silences = [silence] }, []);

        Assert.Empty(link.Truth);
        Assert.Equal(isLost[false], link.Flows());
        Assert.InRange(isLost[true].Count() / (2.0 * options.RecordsPerMinute), 0.3, 0.7);
    }
}
