using System.Text.Json;

namespace Anomaly.Host.Tests;

/// <summary>The sample has an NTP amplification at one host, and a SYN flood of 3 kpps at another.</summary>
public sealed class DetectOptionsTests
{
    private const string SynVictim = "100.64.32.109";

    [Fact]
    public async Task A_flood_lists_its_vectors_and_a_scan_has_none()
    {
        var incidents = await DetectAsync();

        var vector = Assert.Single(incidents[0].GetProperty("vectors").EnumerateArray());
        Assert.Equal(
            ["vector", "protocol", "source_port", "target_port", "peak_pps", "peak_bps", "start", "end"],
            vector.EnumerateObject().Select(key => key.Name));
        Assert.Equal(123, vector.GetProperty("source_port").GetInt32());
        Assert.Equal(JsonValueKind.Null, incidents[1].GetProperty("vectors").ValueKind);
    }

    [Fact]
    public async Task Live_the_same_incidents_are_found_and_a_limit_finds_one_sooner()
    {
        static TimeSpan DelayOf(JsonElement incident) =>
            incident.GetProperty("detected").GetDateTime() - incident.GetProperty("start").GetDateTime();

        var (closed, live) = (await DetectAsync("--limits", "1kpps"), await DetectAsync("--limits", "1kpps", "--live"));

        Assert.Equal(
            closed.Select(each => $"{each.GetProperty("target")}"),
            live.Select(each => $"{each.GetProperty("target")}"));
        Assert.Equal(
            "1 kpps to a host",
            closed[2].GetProperty("evidence").GetProperty("hosts").GetProperty("limit").GetString());
        Assert.InRange(DelayOf(live[2]).TotalSeconds, 0, 20);
        Assert.True(DelayOf(live[2]) < DelayOf(closed[2]));
    }

    [Fact]
    public async Task Explain_gives_the_measures_the_verdict_and_the_incident()
    {
        var rows = (await DetectAsync("--explain", SynVictim))
            .Select(row => $"{row.GetProperty("subject")}: {row.GetProperty("text")}")
            .ToArray();

        Assert.Contains(rows, row => row.StartsWith("received SYNs: ", StringComparison.Ordinal));
        Assert.Contains(rows, row => row.StartsWith("syn-flood: yes: ", StringComparison.Ordinal));
        Assert.Contains(rows, row => row.Contains($"warning: SYN flood at {SynVictim}", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Explain_refuses_what_is_no_address()
    {
        var outcome = await new InProcessCli().RunAsync("detect", TestInputs.SamplePath, "--explain", "customer");

        Assert.Contains("'customer' is not an address or a prefix", outcome.Error);
    }

    private static async Task<JsonElement[]> DetectAsync(params string[] options)
    {
        var output =
            await new InProcessCli().OutputAsync(["detect", TestInputs.SamplePath, "--format", "json", .. options]);
        return [.. output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];
    }
}
