using System.Text.Json;
using Anomaly.EndToEnd.Tests.Service;

namespace Anomaly.EndToEnd.Tests.Alerting;

public sealed class DeliveryTests
{
    [AlertmanagerFact]
    public async Task A_floods_alerts_are_sent_once_and_in_order_across_a_kill_and_a_receivers_outage()
    {
        using var alertmanager = new Alertmanager();
        using var steady = new WebReceiver();
        using var flaky = new WebReceiver { Status = 503 };
        await using var service = await new RunningService(
            "--alertmanager", alertmanager.Url, "--webhook", steady.Url, "--slack", $"{flaky.Url}/hush",
            "--bin", "1s", "--lateness", "2s", "--pause", "15s").StartAsync();
        using var background = service.SendBackground();

        using (service.SendSynFlood("100.64.3.7"))
        {
            await service.UntilAsync("a page", () => alertmanager.Pages.Contains("firing"));
            await service.UntilLoggedAsync("HTTP 503");
            await service.UntilAsync("stored deliveries", () => IsSettledAsync(service));
            var labels = (await alertmanager.FiringAsync())[0].GetProperty("labels");
            Assert.Equal("100.64.3.7", labels.GetProperty("target").GetString());
            var status = $"{await service.GetAsync("/api/v1/status")}";
            Assert.Contains("HTTP 503", status);
            Assert.DoesNotContain("hush", status + service.Log + await service.Http.GetStringAsync("/metrics"));

            await service.KillAsync();
            flaky.Status = 200;
            await service.StartAsync();
            await service.UntilAsync("the retry", () => flaky.Posts.Any(post => post.Status == 200));
        }

        await service.UntilAsync("the resolution", () => alertmanager.Pages.Contains("resolved"));
        await service.UntilAsync("the end", async () => (await DeliveriesAsync(service, "pending")).Count == 0);
        Assert.Empty(await alertmanager.FiringAsync());
        var events = steady.Posts.Select(post => post.Body.GetProperty("event").GetString());
        Assert.Matches("^opened (escalated )?ended$", string.Join(' ', events));
        Assert.Equal(
            steady.Posts.Select(post => post.Body.GetProperty("headline").GetString()),
            flaky.Posts.Where(post => post.Status == 200).Select(post => post.Body.GetProperty("text").GetString()));
        Assert.Equal(3 * steady.Posts.Count, (await DeliveriesAsync(service, "delivered")).Count);
    }

    private static async Task<List<JsonElement>> DeliveriesAsync(RunningService service, string state) =>
        [.. (await service.GetAsync($"/api/v1/deliveries?state={state}")).GetProperty("deliveries").EnumerateArray()];

    /// <summary>
    /// A kill after a delivery but before it is stored would repeat the delivery, as the manual says.
    /// </summary>
    private static async Task<bool> IsSettledAsync(RunningService service)
    {
        var alerts = (await service.GetAsync("/api/v1/status")).GetProperty("alerts");
        return alerts.GetProperty("unsaved").GetInt32() == 0
            && alerts.GetProperty("channels")[0].GetProperty("pending").GetInt32() == 0;
    }

    private sealed class AlertmanagerFactAttribute : FactAttribute
    {
        public AlertmanagerFactAttribute() =>
            Skip = File.Exists(Alertmanager.Program) ? null : "prometheus-alertmanager is not installed.";
    }
}
