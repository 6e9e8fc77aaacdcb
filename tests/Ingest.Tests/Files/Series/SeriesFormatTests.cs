namespace Anomaly.Ingest.Tests;

public sealed class SeriesFormatTests : IDisposable
{
    private const string Early = "time,in,out\n60,1,2\n120,3,4\n";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Rows_are_sorted_gaps_stay_and_repeated_times_give_their_mean()
    {
        var (flows, report) = ReadOutcome.Of(
            "time,in,out\n600,5,\n60,1,2\n120,2,n/a\n120,4,8\n180,-1.5,1e3\nsoon,1,1\n");

        Assert.Empty(flows);
        Assert.NotNull(report.Series);
        Assert.Equal([60_000, 120_000, 180_000, 600_000], report.Series.Times);
        Assert.Equal([1, 3, -1.5, 5], report.Series.Columns[0].Values);
        Assert.Equal([2, 8, 1000, double.NaN], report.Series.Columns[1].Values);
        Assert.Equal((5, 60_000, 600_000, 60_000), (report.Records, report.Start, report.End, report.Series.Interval));
        Assert.Equal(1, report.Skipped["bad-time"]);
        Assert.Contains("repeat a time (1)", report.Warnings[1]);
    }

    [Theory]
    [InlineData("Bericht;März\n\nZeit;Last\n13.03.2026 14:00;1.234\n13.03.2026 14:05;2,5\n")]
    [InlineData(",Date,Time,Last\n0,2026-03-13,14:00,\"1,234\"\n1,2026-03-13,14:05,2.5\n")]
    [InlineData("time\tport\tLast\n1773410400\teth0\t1234\ntime\tport\tLast\n1773410700\teth0\t2.5\n")]
    public void A_series_may_be_saved_like_any_table(string table)
    {
        var series = ReadOutcome.Of(table).Report.Series;

        Assert.NotNull(series);
        Assert.Equal([1_773_410_400_000, 1_773_410_700_000], series.Times);
        Assert.Equal("Last", Assert.Single(series.Columns).Name);
        Assert.Equal([1234, 2.5], series.Columns[0].Values);
    }

    [Fact]
    public void Files_with_the_same_columns_merge()
    {
        _folder.Write("a", "time,OUT,in\n180,6,5\n");
        _folder.Write("b", Early);

        Assert.Equal([2, 4, 6], ReadOutcome.Of(ReadOutcome.Files(_folder.Root)).Report.Series?.Columns[0].Values ?? []);
    }

    [Theory]
    [InlineData("time,load\n60,1\n", "the series has the columns 'load'")]
    [InlineData("time,src_ip,dst_ip\n60,::1,::2\n", "holds flows")]
    public void A_series_mixes_with_nothing_else(string other, string cause)
    {
        var inputs = ReadOutcome.Files(_folder.Write("a", Early), _folder.Write("b", other));

        Assert.Contains(cause, Assert.Throws<InputException>(() => ReadOutcome.Of(inputs)).Message);
    }

    [Fact]
    public void A_series_in_a_folder_of_flows_is_passed_over()
    {
        var series = _folder.Write("a", Early);
        _folder.Write("b", SampleInputs.Csv(1));

        var report = ReadOutcome.Of(ReadOutcome.Files(_folder.Root)).Report;

        Assert.Equal((1, null), (report.Records, report.Series));
        Assert.Equal([$"{series}: skipped: it is a series, and the folder holds flows"], report.Warnings);
    }

    [Fact]
    public void Too_many_cells_are_refused()
    {
        var rows = new TimeSeriesBuilder("big.csv", ["value"]);

        var refusal = Assert.Throws<InputException>(() => rows.Add(0, new double[TimeSeriesBuilder.MaxCells]));

        Assert.Contains("over 10000000 cells", refusal.Message);
    }
}
