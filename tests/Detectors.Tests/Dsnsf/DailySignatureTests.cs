using Anomaly.Core;
using Anomaly.Detectors.Dsnsf;

namespace Anomaly.Detectors.Tests;

public sealed class DailySignatureTests
{
    private static readonly BinWidth Width = new(DailySeries.Interval);

    [Theory]
    [InlineData("pcads")]
    [InlineData("acods")]
    public void A_signature_is_the_normal_day_although_one_day_had_a_flood(string name)
    {
        var method = name == "pcads" ? SignatureMethod.Pcads : SignatureMethod.Acods;
        var days = DailySeries.Values(days: 5).Times(10, from: 100, rows: 20).Chunk(DailySeries.PerDay).ToArray();

        var signature = method.Make(days, new DsnsfOptions());

        Assert.All(signature.Index(), slot => Assert.InRange(slot.Item / DailySeries.Cycle(slot.Index), 0.85, 1.15));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    [InlineData(-3.5)]
    public void A_cycle_that_drifts_against_the_clock_is_followed(double rowsPerDay)
    {
        var signature = new DailySignature(SignatureMethod.Acods, new DsnsfOptions(), Width, TimeZoneInfo.Utc);

        for (var row = 0; row <= 24 * DailySeries.PerDay; row++)
        {
            signature.Next(DailySeries.TimeOf(row), DailySeries.Cycle(row * (1 + (rowsPerDay / DailySeries.PerDay))));
        }

        Assert.InRange(signature.LastDay!.Correlation, 0.999, 1);
    }

    [Fact]
    public void The_ants_find_three_planted_clusters()
    {
        double[] values = [1, 50, 2, 101, 3, 52, 99, 2, 100, 51, 100];

        var clusters = new AntColonyClustering(values, clusters: 3, seed: 1).Cluster()
            .OrderBy(cluster => cluster.Centre);

        Assert.Equal([(2, 4), (51, 3), (100, 4)], clusters.Select(each => ((int)Math.Round(each.Centre), each.Size)));
    }

    [Fact]
    public void Time_warping_forgives_a_shift_but_not_another_level()
    {
        double[] peak = [0, 0, 9, 0, 0];

        Assert.Equal(new AdaptiveDtw(0, 0), AdaptiveDtw.Between(peak, [0, 0, 0, 9, 0]));
        Assert.Equal(new AdaptiveDtw(3, -3), AdaptiveDtw.Between([4, 4, 4], [1, 1, 1]));
        Assert.Equal(0.75, AdaptiveDtw.Between([4, 4, 4], [1, 1, 1]).RelativeTo(4));
    }

    [Fact]
    public void The_fit_of_a_day_is_as_worked_out_by_hand()
    {
        var fit = new DayFit(default, Signature: [1, 2, 3, 7], Traffic: [2, 4, 6, double.NaN]);

        Assert.Equal(14.0 / 3 / (2 * 4), fit.Nmse, precision: 12);
        Assert.Equal(1, fit.Correlation, precision: 12);
    }

    [Fact]
    public void It_abstains_until_there_is_an_earlier_day_of_the_same_type()
    {
        var signature = new DailySignature(SignatureMethod.Pcads, new DsnsfOptions(), Width, TimeZoneInfo.Utc);

        var evaluated = DailySeries.Values(days: 7)
            .Select((value, row) => signature.Next(DailySeries.TimeOf(row), value));

        Assert.Equal(
            [false, true, true, true, true, false, true],
            evaluated.Chunk(DailySeries.PerDay).Select(day => day[^1] is not null));
    }

    [Fact]
    public void Days_follow_the_local_clock_into_daylight_saving()
    {
        var zone = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin");

        // Daylight saving time starts on the 28th day. The traffic keeps following the local time.
        double WorstErrorIn(TimeZoneInfo assumed)
        {
            var signature = new DailySignature(SignatureMethod.Acods, DsnsfOptions.Paper, Width, assumed);
            var errors = Enumerable.Range(0, 31 * DailySeries.PerDay).Select(DailySeries.TimeOf).Select(time =>
            {
                var local = TimeZoneInfo.ConvertTime(DateTimeOffset.FromUnixTimeMilliseconds(time), zone);
                return signature.Next(time, DailySeries.Cycle(local.TimeOfDay.TotalMinutes / 5))?.Error ?? 0;
            });
            return errors.ToArray()[(27 * DailySeries.PerDay)..].Max();
        }

        Assert.InRange(WorstErrorIn(zone), 0, 0.03);
        Assert.InRange(WorstErrorIn(TimeZoneInfo.Utc), 0.1, 1);
    }

    [Fact]
    public void A_pattern_that_drifts_is_followed_by_the_latest_days()
    {
        double CorrelationWith(DsnsfOptions options)
        {
            var signature = new DailySignature(SignatureMethod.Pcads, options, Width, TimeZoneInfo.Utc);
            for (var row = 0; row < 32 * DailySeries.PerDay; row++)
            {
                signature.Next(DailySeries.TimeOf(row), DailySeries.Cycle(1.01 * row));
            }

            return signature.Today!.Correlation;
        }

        Assert.InRange(CorrelationWith(new DsnsfOptions()), 0.97, 1);
        Assert.InRange(CorrelationWith(DsnsfOptions.Paper), -1, 0.7);
    }
}
