using System.Text;
using Anomaly.Alerting.Channels;
using Anomaly.Core;
using Microsoft.Extensions.Time.Testing;
using static Anomaly.Alerting.Tests.AlertingFixture;

namespace Anomaly.Alerting.Tests;

public sealed class WebChannelTests : IDisposable
{
    private readonly WebReceiver _receiver = new();
    private readonly FakeTimeProvider _clock = new(AlertingFixture.Morning);

    public void Dispose() => _receiver.Dispose();

    [Fact]
    public async Task A_webhook_gets_the_record_that_detect_writes()
    {
        using var line = new MemoryStream();
        IncidentJson.WriteLines([Flood()], line);

        await new WebhookChannel(new Uri(_receiver.Url), "s3cret", _clock).SendAsync(AlertOf(Flood()), default);

        var post = Assert.Single(_receiver.Posts);
        Assert.Equal(Encoding.UTF8.GetString(line.ToArray()).Trim(), post.Body.GetProperty("incident").GetRawText());
        Assert.Equal(("a.1", "opened"), ($"{post.Body.GetProperty("id")}", $"{post.Body.GetProperty("event")}"));
        Assert.Equal("Bearer s3cret", post.Authorization);
    }

    [Fact]
    public async Task Text_is_no_markup_in_slack()
    {
        var alert = AlertOf(Flood() with { Summary = "<!channel> *a* & b\nc", Partition = "<@U1>" });

        await new SlackChannel(new Uri(_receiver.Url), _clock).SendAsync(alert, default);

        var body = Assert.Single(_receiver.Posts).Body;
        var texts = body.GetProperty("blocks").EnumerateArray().Select(block => block.GetProperty("text")).ToList();
        Assert.Equal("[WARNING] &lt;!channel&gt; *a* &amp; b c", body.GetProperty("text").GetString());
        Assert.False(body.GetProperty("mrkdwn").GetBoolean());
        Assert.All(texts, text => Assert.Equal("plain_text", text.GetProperty("type").GetString()));
        Assert.Contains("partition: &lt;@U1&gt;\n", texts[1].GetProperty("text").GetString());
        Assert.Contains("peak: 4.1 Gbit/s", texts[1].GetProperty("text").GetString());
    }

    [Fact]
    public async Task Alertmanager_gets_both_severities_resolved_and_no_time_from_the_future()
    {
        await using var fixture = new AlertingFixture();
        var ahead = Flood() with { Start = Morning.AddMinutes(1), End = Morning.AddMinutes(2) };
        fixture.Process(ahead, Ended(ahead with { Severity = Core.Severity.Critical }));

        await new AlertmanagerChannel(new Uri($"{_receiver.Url}/am/"), _clock)
            .SendAsync(fixture.Deliveries[^1].Alert, default);

        var post = Assert.Single(_receiver.Posts);
        var alerts = post.Body.EnumerateArray().ToList();
        Assert.Equal("/am/api/v2/alerts", post.Path);
        Assert.Equal(["warning", "critical"], alerts.Select(a => $"{a.GetProperty("labels").GetProperty("severity")}"));
        Assert.All(alerts, alert => Assert.Equal(Morning, alert.GetProperty("startsAt").GetDateTimeOffset()));
        Assert.All(alerts, alert => Assert.Equal(Morning, alert.GetProperty("endsAt").GetDateTimeOffset()));
    }

    [Theory]
    [InlineData(302, null, true, null)]
    [InlineData(400, null, true, null)]
    [InlineData(404, null, true, null)]
    [InlineData(408, null, false, null)]
    [InlineData(429, "30", false, 30.0)]
    [InlineData(500, "soon", false, null)]
    [InlineData(503, "Mon, 02 Mar 2026 09:02:00 GMT", false, 120.0)]
    public async Task A_refusal_is_permanent_or_temporary(
        int status, string? retryAfter, bool isPermanent, double? seconds)
    {
        _receiver.Status = status;
        _receiver.Headers["Location"] = $"{_receiver.Url}/elsewhere";
        _receiver.Headers["Retry-After"] = retryAfter ?? "";
        var channel = new WebhookChannel(new Uri(_receiver.Url), token: null, _clock);

        var refusal = await Assert.ThrowsAsync<DeliveryException>(() => channel.SendAsync(AlertOf(Flood()), default));

        Assert.Equal((isPermanent, seconds), (refusal.IsPermanent, refusal.RetryAfter?.TotalSeconds));
        Assert.Single(_receiver.Posts);
    }
}
