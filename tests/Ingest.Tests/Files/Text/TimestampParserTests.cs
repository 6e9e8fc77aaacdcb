namespace Anomaly.Ingest.Tests;

public sealed class TimestampParserTests
{
    private const long Minute = 1_772_460_120_000_000; // 2026-03-02T14:02:00Z

    [Theory]
    [InlineData("2026-03-02T14:02Z", 0)]
    [InlineData("2026-03-02 14:02:07", 7_000_000)]
    [InlineData("2026-03-02T14:02:07.12Z", 7_120_000)]
    [InlineData("2026-03-02T14:02:07.123456789Z", 7_123_456)]
    [InlineData("2026-03-02T19:32:07+05:30", 7_000_000)]
    [InlineData("2026-03-02T10:32:07-0330", 7_000_000)]
    [InlineData("2026-03-02T15:02:07+01", 7_000_000)]
    [InlineData("1772460127.12", 7_120_000)]
    [InlineData("1772460127120", 7_120_000)]
    [InlineData("1772460127120001", 7_120_001)]
    [InlineData("1772460127120001999", 7_120_001)]
    public void Iso_and_epoch_times_are_exact(string text, long sinceMinute)
    {
        Assert.True(new TimestampParser(TimeZoneInfo.Utc).TryParse(text, out var time));
        Assert.Equal(Minute + sinceMinute, time);
    }

    [Theory]
    [InlineData("")]
    [InlineData("2026-02-29T00:00:00Z")]
    [InlineData("2026-13-01T00:00:00Z")]
    [InlineData("0000-01-01T00:00:00Z")]
    [InlineData("2026-03-02T24:00:00Z")]
    [InlineData("2026-03-02T14:02:61Z")]
    [InlineData("2026-03-02T14:02:07 CST")]
    [InlineData("2026-03-02T14:02:07+25")]
    [InlineData("13/13/2026 14:02:07")]
    [InlineData("99999999999999999999")]
    public void What_is_no_time_is_refused(string text) =>
        Assert.False(new TimestampParser(TimeZoneInfo.Utc).TryParse(text, out _));

    [Fact]
    public void The_zone_applies_with_its_summer_time_to_times_that_have_none()
    {
        const string Table = """
            start,src_ip,dst_ip
            2026-01-15 12:00:00,::1,::2
            2026-07-15 12:00:00,::1,::2
            2026-07-15 12:00:00Z,::1,::2
            """;
        var summer = TimeZoneInfo.AdjustmentRule.CreateAdjustmentRule(
            DateTime.MinValue.Date,
            DateTime.MaxValue.Date,
            TimeSpan.FromHours(1),
            TimeZoneInfo.TransitionTime.CreateFixedDateRule(DateTime.MinValue, month: 4, day: 1),
            TimeZoneInfo.TransitionTime.CreateFixedDateRule(DateTime.MinValue, month: 10, day: 1));
        var zone = TimeZoneInfo.CreateCustomTimeZone("test", TimeSpan.FromHours(1), "", "", "", [summer]);

        var flows = ReadOutcome.Of(Table, new ReadOptions { TimeZone = zone }).Flows;

        Assert.Equal([11, 10, 12], flows.Select(flow => DateTimeOffset.FromUnixTimeMilliseconds(flow.Start).Hour));
    }
}
