using System.Runtime.Versioning;
using Anomaly.EndToEnd.Tests.Service;

namespace Anomaly.EndToEnd.Tests.Mitigation;

[SupportedOSPlatform("linux")]
public sealed class BgpTests
{
    private static readonly string[] Guards = ["--networks", "100.64.0.0/16,2001:db8::/32", "--exporters", "127.0.0.1"];

    [TheoryWith("exabgp", "gobgpd", "gobgp")]
    [InlineData("exabgp")]
    [InlineData("gobgp")]
    public async Task Routes_arrive_return_after_a_restart_of_the_daemon_and_go_away(string daemon)
    {
        const string communities = "{Communities: 64500:666} {LargeCommunity: [ 4200000000:1:2]}";
        string[] routes = [$"100.64.3.7/32 192.0.2.66 {communities}", $"2001:db8::7/128 100::66 {communities}"];
        await using var lab = new BgpLab(daemon);
        await lab.StartDaemonAsync();
        await using var service = await new RunningService(
        [
            "--mitigate", "blackhole", "--bgp-refresh", "1s", "--bgp-next-hop", "192.0.2.66,100::66",
            "--bgp-communities", "64500:666,4200000000:1:2", .. Guards, .. lab.Arguments,
        ]).StartAsync();

        await new AnomalyProcess("ban", "100.64.3.7", "2001:db8::7", "--http", service.HttpAddress).OutputAsync();
        await lab.ExpectAsync("", routes);

        await lab.KillDaemonAsync();
        await lab.ExpectAsync("");
        await service.UntilAsync("the problem", async () =>
            $"{await service.GetAsync("/api/v1/status")}".Contains("not accept commands", StringComparison.Ordinal));
        await lab.StartDaemonAsync();
        await lab.ExpectAsync("", routes);

        await new AnomalyProcess("unban", "100.64.3.7", "--http", service.HttpAddress).OutputAsync();
        await lab.ExpectAsync("", routes[1]);

        // A dry run leaves nothing in force, not even what an earlier run announced.
        service.Arguments.Add("--dry-run");
        await service.StartAsync();
        await lab.ExpectAsync("");
    }
}
