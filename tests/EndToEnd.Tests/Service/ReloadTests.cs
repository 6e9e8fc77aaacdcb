using System.Net;
using System.Net.Http.Headers;

namespace Anomaly.EndToEnd.Tests.Service;

public sealed class ReloadTests
{
    private const string Old = "old-0123456789abcdef";
    private const string New = "new-0123456789abcdef";

    [Fact]
    public async Task Sound_settings_apply_while_it_runs_and_faulty_ones_change_nothing()
    {
        using var folder = new ScratchFolder();
        var (tokens, networks) = (folder.Write("tokens", $"alice:{Old}"), folder.Write("networks", "100.64.0.0/16"));
        var config = folder.Write("anomaly.yaml", $"token-file: {tokens}\n");
        await using var service = new RunningService("--config", config);

        // Under nohup the suite ignores SIGHUP, and the service would inherit that.
        service.Launcher.AddRange(["env", "--default-signal=HUP"]);
        await service.StartAsync();
        Assert.Equal(HttpStatusCode.OK, await ReloadAsync(service, Old));
        await service.UntilLoggedAsync("Reloaded the settings (asked by alice from 127.0.0.1)");

        await service.SignalAsync("HUP");
        await service.UntilLoggedAsync("Reloaded the settings (SIGHUP)");

        File.WriteAllText(tokens, $"robert:{New}");
        await service.UntilLoggedAsync("Reloaded the settings (a file has changed)");
        Assert.Equal(HttpStatusCode.Unauthorized, await ReloadAsync(service, Old));

        File.WriteAllText(networks, "banana");
        File.WriteAllText(config, $"token: {Old}\nnetworks: {networks}\nbin: 30s\n");
        await service.UntilLoggedAsync("The old settings stay");
        Assert.Equal(HttpStatusCode.UnprocessableEntity, await ReloadAsync(service, New));
        var status = await service.GetAsync("/api/v1/status");
        Assert.Contains("networks:1: 'banana'", status.GetProperty("problems").ToString(), StringComparison.Ordinal);

        File.WriteAllText(networks, "100.64.0.0/17");
        await service.UntilLoggedAsync("Restart the service to apply the change of");
        Assert.Equal(HttpStatusCode.OK, await ReloadAsync(service, Old));
        status = await service.GetAsync("/api/v1/status");
        Assert.Contains("\"bin\"", status.GetProperty("needs_restart").ToString(), StringComparison.Ordinal);
        Assert.DoesNotContain("banana", status.ToString(), StringComparison.Ordinal);
        Assert.DoesNotContain("0123456789abcdef", service.Log + status, StringComparison.Ordinal);
    }

    private static async Task<HttpStatusCode> ReloadAsync(RunningService service, string token)
    {
        service.Http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", token);
        using var response = await service.Http.PostAsync("/api/v1/reload", null);
        return response.StatusCode;
    }
}
