using System.Net;
using System.Net.Http.Json;
using System.Runtime.Versioning;
using System.Text.Json;
using Anomaly.EndToEnd.Tests.Service;

namespace Anomaly.EndToEnd.Tests.Mitigation;

[UnsupportedOSPlatform("windows")]
public sealed class NotifyScriptTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();
    private readonly string _script;

    public NotifyScriptTests()
    {
        _scratch.Write("calls", "");
        _script = _scratch.Write(
            "notify", $"#!/bin/sh\ncd '{_scratch.Root}'\ncat > report-$4\nenv > variables\necho \"$@\" >> calls\n");
        File.SetUnixFileMode(_script, UnixFileMode.UserRead | UnixFileMode.UserExecute);
    }

    private string[] Calls => File.ReadAllLines(_scratch.PathOf("calls"));

    [Fact]
    public async Task A_flood_is_banned_once_and_unbanned_although_the_service_is_killed()
    {
        await using var service = await new RunningService(
            "--networks", "100.64.0.0/16", "--notify-script", _script, "--ban-time", "8s").StartAsync();
        using (service.SendSynFlood("100.64.3.7"))
        {
            await service.UntilAsync("the ban", async () =>
                (await service.GetAsync("/api/v1/status")).GetProperty("mitigation").GetProperty("script")
                    .GetProperty("banned").GetInt32() == 1);

            // The request for the audit trail returns only after everything is saved.
            await AuditAsync(service);
            await service.KillAsync();
        }

        await service.StartAsync();
        await service.UntilAsync("the unban", () => Calls.Length > 1);

        Assert.Matches(@"^100\.64\.3\.7 incoming \d{5} ban$", Calls[0]);
        Assert.Equal([Calls[0], Calls[0].Replace("ban", "unban", StringComparison.Ordinal)], Calls);
        Assert.Contains("Attack type: syn-flood", File.ReadAllText(_scratch.PathOf("report-ban")));
        Assert.DoesNotContain("ANOMALY_", File.ReadAllText(_scratch.PathOf("variables")));
        Assert.Equal(["lift 100.64.3.7", "ban 100.64.3.7"], await AuditAsync(service));
    }

    [Fact]
    public async Task Manual_bans_pass_the_guards_follow_a_reload_and_are_audited()
    {
        var kept = _scratch.Write("protected", "100.64.0.53 # the resolver\n");
        await using var service = await new RunningService(
            "--networks", "100.64.0.0/16", "--protected", kept, "--notify-script", _script).StartAsync();
        AnomalyProcess Command(params string[] words) => new([.. words, "--http", service.HttpAddress]);

        var outcome = await Command("ban", "100.64.0.1", "100.64.0.53", "--for", "forever", "--reason", "a & b")
            .RunAsync();
        Assert.Equal((1, "anomaly: not banned: 100.64.0.53 is in --protected\n"), (outcome.Status, outcome.Error));
        Assert.Matches("100.64.0.1 +incoming .* forever +local from 127.0.0.1, as .* a & b", outcome.Output);
        Assert.Equal(outcome.Output, await Command("bans").OutputAsync());
        await service.UntilAsync("the ban", () => Calls is ["100.64.0.1 incoming 0 ban"]);

        object[] faulty =
        [
            new { },
            new { prefix = "x" },
            new { prefix = "100.64.0.2", duration = "1" },
            new { prefix = "100.64.0.2", reason = "two\nlines" },
        ];
        foreach (var body in faulty)
        {
            using var answer = await service.Http.PostAsJsonAsync("/api/v1/bans", body);
            Assert.Equal(HttpStatusCode.BadRequest, answer.StatusCode);
        }

        _scratch.Write("protected", "100.64.0.0/24");
        await service.SignalAsync("HUP");
        await service.UntilAsync("the unban", () => Calls is [_, "100.64.0.1 incoming 0 unban"]);

        Assert.Equal("anomaly: 100.64.0.1 has no ban\n", (await Command("unban", "100.64.0.1").RunAsync()).Error);
        Assert.Equal(["lift 100.64.0.1", "refuse 100.64.0.53", "ban 100.64.0.1"], await AuditAsync(service));
        Assert.Matches("lift +100.64.0.1 .* 100.64.0.0/24 is in", await Command("bans", "--audit").OutputAsync());
        var page = await service.GetAsync("/api/v1/bans/audit?prefix=100.64.0.1&limit=1");
        var older = await AuditAsync(service, $"?prefix=100.64.0.1&cursor={page.GetProperty("next")}");
        Assert.Equal(["ban 100.64.0.1"], older);
        var metrics = await service.Http.GetStringAsync("/metrics");
        Assert.Matches("anomaly_mitigation_decisions_total{.*action=\"refuse\".*} 1", metrics);
    }

    public void Dispose() => _scratch.Dispose();

    private static async Task<IEnumerable<string>> AuditAsync(RunningService service, string query = "") =>
        (await service.GetAsync($"/api/v1/bans/audit{query}")).GetProperty("entries").EnumerateArray().Select(TextOf);

    private static string TextOf(JsonElement entry) => $"{entry.GetProperty("action")} {entry.GetProperty("prefix")}";
}
