namespace Anomaly.EndToEnd.Tests.Service;

public sealed class DetectionTests
{
    private const string Victim = "100.64.3.7";

    [Fact]
    public async Task A_flood_is_reported_with_its_rate_and_ends_after_its_pause()
    {
        await using var service =
            await new RunningService("--bin", "1s", "--lateness", "2s", "--pause", "2s").StartAsync();
        using var background = service.SendBackground();

        using (service.SendSynFlood(Victim, 50_000))
        {
            await service.UntilAsync("seconds of flood", async () =>
                await service.IncidentsAsync() is [var first] && first.GetProperty("packets").GetInt64() > 150_000);
        }

        await service.UntilAsync("the end", async () => (await service.IncidentsAsync("?state=ended")).Length > 0);
        var incident = Assert.Single(await service.IncidentsAsync());
        Assert.Equal(Victim, incident.GetProperty("target").GetString());
        Assert.InRange(incident.GetProperty("peak_pps").GetInt64(), 45_000, 55_000);
    }

    [Fact]
    public async Task Learning_goes_on_after_a_kill_and_another_bin_width_sets_it_aside()
    {
        await using var service = new RunningService("--bin", "1s", "--lateness", "2s", "--save-every", "1s");
        await service.StartAsync();
        using (service.SendBackground())
        {
            await service.UntilAsync("some learning", async () => await BinsLeft(service) <= 55);
        }

        await service.StartAsync();
        Assert.InRange(await BinsLeft(service) ?? -1, 0, 58);

        service.Arguments[1] = "2s";
        await service.StartAsync();
        await service.UntilLoggedAsync("is ignored, and learning restarts: it was learned with bins of 1 s");
    }

    [Fact]
    public async Task History_takes_the_place_of_the_warm_up_and_its_attacks_are_not_reported()
    {
        await using var service = await new RunningService("--history", SampleFixture.FlowsPath).StartAsync();

        Assert.Equal(0, await BinsLeft(service));
        Assert.Empty(await service.IncidentsAsync());
    }

    [Fact]
    public async Task A_lower_limit_takes_effect_without_a_restart()
    {
        using var scratch = new ScratchFolder();
        await using var service = new RunningService("--config", scratch.Write("anomaly.yaml", "limits: [900kpps]\n"));
        await service.StartAsync();
        using var flood = service.SendSynFlood(Victim, 10_000);

        scratch.Write("anomaly.yaml", "limits: [tcp 5kpps]\n");
        await service.SignalAsync("HUP");

        await service.UntilAsync("the flood", async () => (await service.IncidentsAsync()).Length > 0);
        var evidence = (await service.IncidentsAsync())[0].GetProperty("evidence").GetProperty("hosts");
        Assert.Equal("5 kpps of tcp to a host", evidence.GetProperty("limit").GetString());
    }

    private static async Task<int?> BinsLeft(RunningService service) => (await service.GetAsync("/api/v1/status"))
        .GetProperty("partitions")
        .EnumerateArray()
        .Min(partition => (int?)partition.GetProperty("warm_up_bins_left").GetInt32());
}
