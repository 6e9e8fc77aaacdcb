using Anomaly.Core;
using Anomaly.Detectors.Series;
using Anomaly.Simulation;

namespace Anomaly.Detectors.Tests;

public sealed class MethodViewTests
{
    private static readonly SimulatedLink Link =
        TestLinks.With(new FloodSpec(FloodVector.Syn, TestLinks.AfterWarmUp, 0.6));

    /// <summary>Up to the flood's first bin.</summary>
    private static readonly BinSketch[] Bins = Array.FindAll(
        TestPipeline.Sketch(Link.Flows(), TestLinks.Settings),
        bin => bin.IsComplete && bin.Start <= TestLinks.Options.Start.AddMinutes(34).ToUnixTimeMilliseconds());

    [Fact]
    public void A_new_method_says_what_it_waits_for() =>
        Assert.All(Methods.Names, name => Assert.NotNull(Methods.Create(name, TestLinks.Settings).Show().WaitsFor));

    [Theory]
    [InlineData("admire")]
    [InlineData("senatus")]
    [InlineData("wavelet")]
    [InlineData("hosts")]
    public void In_a_flood_the_latest_values_are_far_beyond_the_threshold(string method)
    {
        var excesses = ViewAfter(Bins, method).Plots.SelectMany(
            plot => plot.Curves, (plot, curve) => Latest(plot, curve).Max() / plot.Threshold);

        Assert.InRange(excesses.Max() ?? 0, 2, double.MaxValue);

        static IEnumerable<double?> Latest(Plot plot, Curve curve) =>
            plot.Kind == PlotKind.Time ? curve.Values.TakeLast(1) : curve.Values;
    }

    [Fact]
    public void The_entropies_are_shown_with_the_latest_bin_among_them()
    {
        var plot = Assert.Single(ViewAfter(Bins, "igte").Plots);

        var latest = plot.X.Zip(plot.Curves.Single(curve => curve.Role == CurveRole.Latest).Values);
        var (flows, traffic) = Assert.Single(latest, point => point.Second is not null);
        Assert.Equal((Bins[^1].GroupEntropies.Flows, Bins[^1].GroupEntropies.Traffic), (flows, traffic!.Value));
    }

    [Fact]
    public void From_the_second_day_on_today_is_shown_beside_its_signature()
    {
        var monday = new DateTimeOffset(2026, 3, 2, 0, 0, 0, TimeSpan.Zero).ToUnixTimeMilliseconds();
        var days = Enumerable.Range(0, 1440 + 60).Select(minute =>
            Bins[0] with { Start = monday + (60_000L * minute), Levels = [minute < 1440 ? 100 : 150, 1, 1] });

        var bits = ViewAfter([.. days], "pcads").Plots[0];

        Assert.Equal((0.5, 150, 100), (bits.X[30], bits.Curves[0].Values[30], bits.Curves[1].Values[30]));
        Assert.Null(bits.Curves[0].Values[60]);
    }

    [Fact]
    public void The_expected_band_holds_the_usual_bins_and_not_the_flood()
    {
        var reports = Bins[^15..].Select(bin => BinReports.Of("all", bin));

        var areWithin = reports.Select(bin => Math.Abs(bin.Total.Flows - bin.Usual!.Flows) <= bin.Margin!.Flows);

        Assert.Equal([.. Enumerable.Repeat(true, 14), false], areWithin);
    }

    private static MethodView ViewAfter(BinSketch[] bins, string method)
    {
        var detector = Methods.Create(method, TestLinks.Settings);
        Array.ForEach(bins, bin => detector.Judge(bin));
        return detector.Show();
    }
}
