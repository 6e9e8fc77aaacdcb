using Anomaly.Alerting.Silences;
using Anomaly.Core;
using static Anomaly.Alerting.Tests.AlertingFixture;

namespace Anomaly.Alerting.Tests;

public sealed class SilenceTests
{
    private static readonly SilenceRequest AnHour = new() { Duration = "1h", Comment = "maintenance" };

    [Theory]
    [InlineData(null, null, null, true)]
    [InlineData("100.64.3.0/24", "ddos", "all", true)]
    [InlineData("198.51.100.9", null, null, true)]
    [InlineData("100.64.3.7", null, null, false)]
    [InlineData("::/0", null, null, false)]
    [InlineData("100.64.3.0/24", "outage", null, false)]
    [InlineData(null, "ddos", "homes", false)]
    public void Every_condition_must_hold(string? prefix, string? kind, string? partition, bool covers)
    {
        var silence = (AnHour with { Prefix = prefix, Kind = kind, Partition = partition }).ToSilence("me", Morning);
        var flood = Flood() with { Target = Prefix.Parse("100.64.3.0/25"), Source = Prefix.Parse("198.51.100.9") };

        Assert.Equal(covers, silence.Covers(flood, Morning));
    }

    [Fact]
    public async Task What_outlasts_a_silence_is_sent_at_its_end_and_the_rest_never()
    {
        await using var fixture = new AlertingFixture();
        fixture.Silences.TryAdd(AnHour.ToSilence("me", Morning));

        fixture.Process(Flood("a"), Flood("b"), Ended(Flood("b")));
        fixture.Advance(TimeSpan.FromMinutes(59));
        Assert.Empty(fixture.Sent);

        fixture.Advance(TimeSpan.FromMinutes(1));
        fixture.Process(Ended(Flood("b")), Ended(Flood("late")));
        Assert.Equal(["a.1 opened"], fixture.Sent);
    }

    [Fact]
    public async Task A_silence_holds_back_an_escalation_but_not_the_end_of_what_was_sent()
    {
        await using var fixture = new AlertingFixture();
        fixture.Silences.TryAdd((AnHour with { Start = "2026-03-02T11:10+02:00" }).ToSilence("me", Morning));
        fixture.Process(Flood("a"), Flood("b"));
        fixture.Advance(TimeSpan.FromMinutes(10));

        fixture.Process(Flood("a", Severity.Critical), Ended(Flood("b", Severity.Critical)));
        fixture.Advance(TimeSpan.FromHours(1));

        Assert.Equal(["a.1 opened", "b.1 opened", "b.2 ended", "a.2 escalated"], fixture.Sent);
    }

    [Fact]
    public async Task An_ended_silence_does_not_come_back_with_its_older_row()
    {
        await using var fixture = new AlertingFixture();
        var silence = AnHour.ToSilence("me", Morning);
        fixture.Silences.TryAdd(silence);

        fixture.Silences.End(silence.Id);
        fixture.Silences.Merge([silence]);

        Assert.Empty(fixture.Silences.Current);
    }

    [Fact]
    public void A_faulty_request_names_its_field()
    {
        (SilenceRequest Request, string Field)[] faults =
        [
            (AnHour with { Duration = null }, "duration"),
            (AnHour with { Duration = "91d" }, "duration"),
            (AnHour with { Comment = " " }, "comment"),
            (AnHour with { Prefix = "" }, "prefix"),
            (AnHour with { Kind = "flood" }, "kind"),
            (AnHour with { Start = "2026-03-01" }, "start"),
        ];

        Assert.All(faults, fault => Assert.StartsWith(
            fault.Field + ": ", Assert.Throws<FormatException>(() => fault.Request.ToSilence("me", Morning)).Message));
    }
}
