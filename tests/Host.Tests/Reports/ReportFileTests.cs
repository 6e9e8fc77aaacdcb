using Anomaly.Core;
using Anomaly.Host.Reports;
using Anomaly.Storage.Tests;

namespace Anomaly.Host.Tests.Reports;

public sealed class ReportFileTests
{
    [Theory]
    [InlineData("absent/out.html", 1, "its folder does not exist")]
    [InlineData("capture.pcap", 2, "does not end in .html")]
    public async Task A_bad_place_is_refused_before_the_input_is_read(string name, int status, string cause)
    {
        using var scratch = new ScratchFolder();

        var outcome = await new InProcessCli { Input = "\0" }.RunAsync("detect", "-", "--report", scratch.PathOf(name));

        Assert.Equal(status, outcome.Status);
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_failed_run_keeps_the_earlier_report_and_makes_no_new_one()
    {
        using var scratch = new ScratchFolder();
        await File.WriteAllTextAsync(scratch.PathOf("old.html"), "earlier");

        await new InProcessCli { Input = "\0" }.RunAsync("detect", "-", "--report", scratch.PathOf("old.html"));
        await new InProcessCli { Input = "\0" }.RunAsync("detect", "-", "--report", scratch.PathOf("new.html"));

        Assert.Equal("earlier", await File.ReadAllTextAsync(Assert.Single(Directory.GetFiles(scratch.Root))));
    }

    [Fact]
    public void A_long_input_is_charted_in_wider_steps_that_keep_its_peak_and_its_mean()
    {
        var chart = new TrafficChartBuilder(new BinWidth(60_000));
        foreach (var minute in Enumerable.Range(0, 10_000))
        {
            chart.Add(TestFindings.Bin(minute, bits: minute == 5 ? 9000 : 1000));
        }

        var series = chart.ToView("all");

        Assert.Equal((240, 2500), (series.StepSeconds, series.Points.Count));
        Assert.Equal((9000, 3000), (series.Points[1].Peak.Bits, series.Points[1].Mean.Bits));
    }
}
