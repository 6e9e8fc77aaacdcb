using Anomaly.EndToEnd.Tests.Service;
using Microsoft.Playwright;

namespace Anomaly.EndToEnd.Tests.Browser;

public sealed class ConsoleTests
{
    private const string Token = "0123456789abcdef";
    private const string Victim = "100.64.3.7";

    [FactWith(Chromium.Program)]
    public async Task An_operator_signs_in_sees_an_attack_come_and_acts_on_it()
    {
        await using var service = await new RunningService(
            "--token", $"alice:{Token}", "--networks", "100.64.0.0/16", "--exporters", "127.0.0.1",
            "--mitigate", "flowspec", "--dry-run").StartAsync();
        service.Http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        await using var browser = await Chromium.OpenAsync($"{service.Http.BaseAddress}");
        var page = browser.Page;

        await SignInAsync(page, "not the right token");
        await browser.WaitForTextAsync("The token is not known");
        await SignInAsync(page, Token);
        await browser.WaitForTextAsync($"export at UDP 127.0.0.1:{service.FlowPort}");
        await browser.WaitForTextAsync("No active incident");

        var loads = 0;
        page.DOMContentLoaded += (_, _) => loads++;
        using var flood = service.SendSynFlood(Victim);
        await browser.FollowAsync($"SYN flood at {Victim}");
        await browser.WaitForTextAsync($"dst host {Victim} and dst port 80 and tcp");
        await browser.Chart("Packets").WaitForAsync();
        Assert.Contains($",{Victim},", await browser.DownloadAsync("as CSV"), StringComparison.Ordinal);

        await page.GetByRole(AriaRole.Button, new() { Name = "Expected" }).PressAsync("Enter");
        await browser.WaitForTextAsync("by alice from 127.0.0.1");
        var verdict = (await service.GetAsync("/api/v1/verdicts")).GetProperty("verdicts")[0];
        Assert.Equal("expected", verdict.Text("verdict"));

        await UnbanAndBanAsync(browser, service);

        await service.KillAsync();
        await browser.WaitForTextAsync("No connection to the service");
        await service.StartAsync();
        await browser.WaitForNoTextAsync("No connection to the service");
        Assert.Equal(0, loads);
    }

    [FactWith(Chromium.Program)]
    public async Task The_demo_has_a_past_on_every_page_and_an_attack_and_leaves_nothing_behind()
    {
        await using var demo = new RunningService { Command = "demo" };
        demo.Variables["ANOMALY_STORE"] = "postgres://127.0.0.1:1/never-to-be-used";
        await demo.StartAsync();
        await using var browser = await Chromium.OpenAsync($"{demo.Http.BaseAddress}", width: 390);
        var page = browser.Page;

        await browser.WaitForTextAsync("This is a demo");
        await browser.WaitForTextAsync("Times in Asia/Tokyo");
        await browser.WaitForTextAsync("NTP amplification at");
        await browser.DragAsync(browser.Chart("Bits"), from: 5, to: 35);
        await browser.WaitForNoTextAsync("NTP amplification at");
        await page.ReloadAsync();
        await browser.PressAsync("Reset zoom");
        await browser.WaitForTextAsync("NTP amplification at");

        await browser.FollowAsync("Incidents");
        await page.GetByLabel("Kind").SelectOptionAsync("port-scan");
        await browser.WaitForNoTextAsync("NTP amplification at");
        await browser.WaitForTextAsync("SYN scan of the ports");
        await page.GetByRole(AriaRole.Searchbox).FillAsync("<b>10.0.0.0/8");
        await browser.PressAsync("Search");
        await browser.WaitForTextAsync("'<b>10.0.0.0/8' is not an address");

        await browser.FollowAsync("Methods");
        await browser.Chart("Entropy of bytes").WaitForAsync();
        await browser.Chart("Prediction errors in flows").WaitForAsync();
        await browser.WaitForTextAsync("Waiting for a complete earlier day");
        Assert.Equal(390, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));

        await browser.FollowAsync("Health");
        await browser.WaitForTextAsync("1 in 1,000");
        await browser.FollowAsync("Overview");
        await browser.WaitForTextAsync("SYN flood at");

        Assert.Equal(0, await demo.StopAsync());
        Assert.Empty(Directory.GetFileSystemEntries(demo.DataFolder));
    }

    private static async Task SignInAsync(IPage page, string token)
    {
        await page.GetByLabel("Token").FillAsync(token);
        await page.Keyboard.PressAsync("Enter");
    }

    private static async Task UnbanAndBanAsync(Chromium browser, RunningService service)
    {
        async Task<string> BansAsync() => (await service.GetAsync("/api/v1/bans")).GetProperty("bans").GetRawText();

        await browser.PressAsync($"Unban {Victim}");
        await browser.PressAsync("Cancel");
        Assert.Contains(Victim, await BansAsync(), StringComparison.Ordinal);

        await browser.PressAsync($"Unban {Victim}");
        await browser.Page.GetByRole(AriaRole.Dialog).GetByText("Unban", new() { Exact = true }).ClickAsync();
        await browser.WaitForNoTextAsync("Banned by");
        Assert.Equal("[]", await BansAsync());

        await browser.PressAsync($"Ban {Victim}");
        await browser.WaitForTextAsync("This is a dry run");
        await browser.Page.GetByRole(AriaRole.Dialog).GetByText("Ban", new() { Exact = true }).ClickAsync();
        await browser.WaitForTextAsync("Banned by alice");
        Assert.Contains("to-port 80 flags syn,!ack", await BansAsync(), StringComparison.Ordinal);
    }
}
