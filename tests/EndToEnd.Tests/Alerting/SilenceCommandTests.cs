using System.Net;
using System.Net.Http.Json;
using Anomaly.EndToEnd.Tests.Service;

namespace Anomaly.EndToEnd.Tests.Alerting;

public sealed class SilenceCommandTests
{
    [Fact]
    public async Task A_silence_outlives_a_kill_and_its_end_sends_what_is_still_active()
    {
        using var hook = new WebReceiver();
        await using var service = await new RunningService("--webhook", hook.Url).StartAsync();
        AnomalyProcess Silence(params string[] flags) => new(["silence", "--http", service.HttpAddress, .. flags]);

        var added = await Silence("--for", "1h", "--only-prefix", "100.64.3.0/24", "--comment", "drill").OutputAsync();
        await service.StartAsync();
        Assert.Equal(added, await Silence().OutputAsync());
        Assert.Matches(@"100.64.3.0/24 +any +any +local from 127.0.0.1 +drill\n$", added);

        using var flood = service.SendSynFlood("100.64.3.7");
        await service.UntilAsync("a silenced incident", async () =>
            (await service.GetAsync("/api/v1/status")).GetProperty("alerts").GetProperty("silenced").GetInt32() > 0);
        Assert.Empty(hook.Posts);

        await Silence("--end", added.Split('\n')[1].Split(' ')[0]).OutputAsync();
        await service.UntilAsync("the alert", () => hook.Posts.Count > 0);
        Assert.Equal("opened", hook.Posts[0].Body.GetProperty("event").GetString());

        using var misspelt = await service.Http.PostAsJsonAsync(
            "/api/v1/silences", new { duration = "1h", comment = "drill", prefx = "100.64.3.0/24" });
        Assert.Equal(HttpStatusCode.BadRequest, misspelt.StatusCode);
        Assert.Equal("No silences.\n", await Silence().OutputAsync());
    }
}
