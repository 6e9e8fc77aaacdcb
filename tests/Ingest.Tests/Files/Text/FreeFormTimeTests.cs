namespace Anomaly.Ingest.Tests;

public sealed class FreeFormTimeTests
{
    [Theory]
    [InlineData("2019/04/04 16:23:00.325", "2019-04-04T16:23:00.325Z")]
    [InlineData("13/02/2018 11:58:42 AM", "2018-02-13T11:58:42Z")]
    [InlineData("2/13/18 12:05 am", "2018-02-13T00:05:00Z")]
    [InlineData("2/13/2018 12:05\u202Fp.m.", "2018-02-13T12:05:00Z")]
    [InlineData("02.03.2026 14:02", "2026-03-02T14:02:00Z")]
    [InlineData("2.3.2026 14.02.07,5", "2026-03-02T14:02:07.5Z")]
    [InlineData("2-Mar-26 2 PM", "2026-03-02T14:00:00Z")]
    [InlineData("Mar  2, 2026 14:02:07.120000000 CET", "2026-03-02T13:02:07.12Z")]
    [InlineData("March 2nd, 2026 @ 14:02:07", "2026-03-02T14:02:07Z")]
    [InlineData("Mon Mar 2 14:02:07 UTC 2026", "2026-03-02T14:02:07Z")]
    [InlineData("Mon, 02 Mar 2026 14:02:07 -0500", "2026-03-02T19:02:07Z")]
    [InlineData("02/Mar/2026:14:02:07 +0100", "2026-03-02T13:02:07Z")]
    [InlineData("2026-03-02 14:02:07 GMT+5:30", "2026-03-02T08:32:07Z")]
    [InlineData("2026-03-02 14:02:07 +0800 CST", "2026-03-02T06:02:07Z")]
    [InlineData("20260302T140207Z", "2026-03-02T14:02:07Z")]
    [InlineData("20260302140207", "2026-03-02T14:02:07Z")]
    [InlineData("2026-03-02", "2026-03-02T00:00:00Z")]
    [InlineData("1.77246012712e9", "2026-03-02T14:02:07.12Z")]
    public void Local_spellings_are_exact(string text, DateTimeOffset expected)
    {
        Assert.True(new TimestampParser(new ReadOptions()).TryParse(text, out var time));
        Assert.Equal(expected.ToUnixTimeMilliseconds() * 1000, time);
    }

    [Theory]
    [InlineData("14:02:07")]
    [InlineData("Mar 2 14:02:07")]
    [InlineData("31/02/2026 14:02")]
    [InlineData("2026-03-02 14:02 AM")]
    [InlineData("10.1.2.30")]
    [InlineData("1.77246E+12")]
    public void What_lacks_a_part_or_has_a_wrong_one_is_refused(string text) =>
        Assert.False(new TimestampParser(new ReadOptions()).TryParse(text, out _));

    [Theory]
    [InlineData("13/02/2026", null, 2)]
    [InlineData("02/13/2026", null, 1)]
    [InlineData("01/01/2026", DateOrder.Dmy, 2)]
    [InlineData("01/01/2026", DateOrder.Mdy, 1)]
    public void The_setting_or_a_later_date_decides_the_month(string later, DateOrder? order, int month)
    {
        var flows = ReadOutcome.Of(Table(1, later), new ReadOptions { DateOrder = order }).Flows;

        Assert.Equal(month, DateTimeOffset.FromUnixTimeMilliseconds(flows[0].Start).Month);
    }

    [Fact]
    public void A_file_is_searched_to_its_end_and_a_pipe_is_not()
    {
        using var folder = new ScratchFolder();
        var table = Table(5000, "13/02/2026");

        Assert.Equal(5001, ReadOutcome.Of(ReadOutcome.Files(folder.Write("flows.csv", table))).Flows.Count);
        Assert.Equal(
            "standard input:2: cannot tell the day from the month in '01/02/2026 10:00'; pass --date-order dmy|mdy",
            Assert.Throws<InputException>(() => ReadOutcome.Of(table)).Message);
    }

    private static string Table(int rows, string lastDate) => "time,src_ip,dst_ip\n"
        + string.Concat(Enumerable.Repeat("01/02/2026 10:00,::1,::2\n", rows)) + $"{lastDate} 10:00,::1,::2\n";
}
