using System.Text.Json;
using System.Text.RegularExpressions;
using Anomaly.EndToEnd.Tests.Service;

namespace Anomaly.EndToEnd.Tests.Promises;

/// <summary>What a running service tells. The answers from its store are in <see cref="StoredDataTests"/>.</summary>
public sealed class ServicePromiseTests
{
    [Fact]
    public async Task Routes_keep_their_parameters()
    {
        await using var service = await new RunningService().StartAsync();

        var paths = (await service.GetAsync("/api/v1/openapi.json")).GetProperty("paths");

        new Promised("routes").AssertSameAs(
            from path in paths.EnumerateObject()
            from method in path.Value.EnumerateObject()
            from parameter in ParametersOf(method.Value).Prepend("")
            select $"{path.Name} {method.Name.ToUpperInvariant()}{parameter}");
    }

    [FactWith("true")]
    public async Task The_status_the_metrics_and_the_webhook_keep_their_names()
    {
        using var webhook = new WebReceiver();
        await using var service = await new RunningService(
            "--webhook", webhook.Url, "--networks", "100.64.0.0/16", "--notify-script", Installed.Find("true")!)
            .StartAsync();
        using var flood = service.SendSynFlood("100.64.0.9");
        await service.UntilAsync("an alert", () => webhook.Posts.Count > 0);
        await service.UntilAsync("a script's call and a delivery", async () =>
            Regex.Count(await MetricsAsync(service), "TYPE anomaly_(mitigation_script_calls|alerts_deliveries)") == 2);

        new Promised("live").AssertKeptBy(
        [
            .. Promised.ShapeOf(webhook.Posts[0].Body, "webhook "),
            .. Promised.ShapeOf(await service.GetAsync("/api/v1/status"), "status "),
            .. Promised.ShapeOf(await service.GetAsync("/api/v1/methods"), "methods "),
            .. Regex.Matches(await MetricsAsync(service), @"# TYPE (anomaly_.*)")
                .Select(type => $"metric {type.Groups[1]}"),
        ]);
    }

    private static Task<string> MetricsAsync(RunningService service) => service.Http.GetStringAsync("/metrics");

    private static IEnumerable<string> ParametersOf(JsonElement operation) =>
        operation.TryGetProperty("parameters", out var parameters)
            ? parameters.EnumerateArray().Select(parameter => $" {parameter.Text("name")}")
            : [];
}
