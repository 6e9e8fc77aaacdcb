using System.Text.Json;
using System.Text.RegularExpressions;
using Anomaly.EndToEnd.Tests.Cluster;

namespace Anomaly.EndToEnd.Tests.Service;

public sealed class MonitoringTests
{
    private static readonly string Dashboard = File.ReadAllText(Repository.PathOf("deploy/monitoring/dashboard.json"));
    private static readonly string Rules = File.ReadAllText(Repository.PathOf("deploy/monitoring/rules.yaml"));

    [FactWith("promtool")]
    public async Task Each_rule_fires_for_its_fault_and_none_for_a_sound_service()
    {
        var folder = Repository.PathOf("tests/EndToEnd.Tests/Service");
        using var promtool = new ExternalProcess("promtool", folder, "test", "rules", "rule-cases.yaml");

        Assert.Contains("SUCCESS", await promtool.OutputAsync(), StringComparison.Ordinal);
    }

    [FactWith("promtool")]
    public async Task The_dashboard_asks_in_valid_PromQL()
    {
        using var scratch = new ScratchFolder();
        var rules = JsonElement.Parse(Dashboard).GetProperty("panels").EnumerateArray()
            .SelectMany(methodSet => methodSet.GetProperty("targets").EnumerateArray())
            .Select(target => target.Text("expr")!.Replace("$__rate_interval", "1m", StringComparison.Ordinal))
            .Select((expr, index) => new { record = $"panel{index}", expr })
            .ToArray();
        var file = JsonSerializer.Serialize(new { groups = new[] { new { name = "dashboard", rules } } });
        await File.WriteAllTextAsync(scratch.PathOf("rules.yaml"), file);

        using var promtool = new ExternalProcess("promtool", scratch.Root, "check", "rules", "rules.yaml");

        Assert.Contains($"{rules.Length} rules found", await promtool.OutputAsync(), StringComparison.Ordinal);
    }

    [PostgresFact]
    public async Task The_service_has_every_metric_that_they_name()
    {
        using var webhook = new WebReceiver();
        await using var cluster = new LoopbackCluster("--webhook", webhook.Url);
        var node = await (await cluster.PrepareAsync()).StartAsync();
        using var background = node.SendBackground();
        await node.UntilLoggedAsync("This node is the leader");
        await node.UntilAsync("records", async () => (await node.StatusAsync("records")).GetInt64() > 0);

        var metrics = await node.Http.GetStringAsync("/metrics");

        var named = Regex.Matches(Dashboard + Rules, @"\b(anomaly|dotnet)_\w+").Select(name => name.Value).ToList();
        Assert.NotEmpty(named);
        Assert.All(named, name => Assert.Contains($"# TYPE {name} ", metrics, StringComparison.Ordinal));
    }
}
