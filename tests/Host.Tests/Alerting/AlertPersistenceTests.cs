using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Anomaly.Core;
using static Anomaly.Alerting.Tests.AlertingFixture;

namespace Anomaly.Host.Tests.Alerting;

public sealed class AlertPersistenceTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();
    private readonly WebReceiver _hook = new();

    private IEnumerable<string> Taken =>
        _hook.Posts.Where(post => post.Status == 200).Select(post => $"{post.Body.GetProperty("id")}");

    public void Dispose()
    {
        _hook.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public async Task Pending_deliveries_go_on_after_a_restart_before_anything_new()
    {
        _hook.Status = 503;
        await using (var before = await StartAsync())
        {
            before.Process(Flood("b"), Flood("a"), Flood("a", Severity.Critical));
            await before.UntilListedAsync(3, "state=pending");
        }

        _hook.Status = 200;
        await using var after = await StartAsync();
        after.Process(Flood("a", Severity.Critical), Ended(Flood("b")));

        await after.UntilListedAsync(4, "state=delivered");
        Assert.Equal(["b.1", "a.1", "a.2", "b.2"], Taken);
    }

    [Fact]
    public async Task Alerts_and_silences_go_on_without_the_database_and_are_stored_when_it_is_back()
    {
        await using (var before = await StartAsync())
        {
            before.IsDatabaseAway = true;
            using var silenced = await before.Http.PostAsJsonAsync(
                "/silences", new { duration = "1h", comment = "repair", kind = "outage" });
            before.Process(Flood("cut") with { Kind = IncidentKind.Outage }, Flood("a"));

            var page = await before.UntilListedAsync(1, "state=delivered");
            Assert.False(page.GetProperty("complete").GetBoolean());
            Assert.Equal(HttpStatusCode.Accepted, silenced.StatusCode);
            before.IsDatabaseAway = false;
        }

        await using var after = await StartAsync();
        after.Process(Flood("cut") with { Kind = IncidentKind.Outage }, Flood("a"), Flood("b"));

        await after.UntilListedAsync(2, "state=delivered");
        Assert.Equal(["a.1", "b.1"], Taken);
    }

    [Fact]
    public async Task Deliveries_are_listed_in_pages_and_by_incident()
    {
        await using var fixture = await StartAsync();
        fixture.Process(Flood("a"), Flood("b"), Ended(Flood("a")));
        await fixture.UntilListedAsync(3, "state=delivered");

        var first = await fixture.UntilListedAsync(2, "limit=2");
        var second = await fixture.UntilListedAsync(1, $"limit=2&cursor={first.GetProperty("next")}");
        using var faulty = await fixture.Http.GetAsync("/deliveries?state=lost");

        Assert.Equal(["a.2", "b.1", "a.1"], [.. AlertsOf(first), .. AlertsOf(second)]);
        Assert.Equal(JsonValueKind.Null, second.GetProperty("next").ValueKind);
        Assert.Equal(["a.2", "a.1"], AlertsOf(await fixture.UntilListedAsync(2, "incident=a")));
        Assert.Equal(HttpStatusCode.BadRequest, faulty.StatusCode);
    }

    private static IEnumerable<string> AlertsOf(JsonElement page) =>
        page.GetProperty("deliveries").EnumerateArray().Select(delivery => $"{delivery.GetProperty("alert")}");

    private Task<StoredAlertingFixture> StartAsync() =>
        StoredAlertingFixture.StartAsync(_scratch.PathOf("data"), _hook.Url);
}
