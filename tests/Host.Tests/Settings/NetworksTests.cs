using Anomaly.Host.Settings;

namespace Anomaly.Host.Tests;

public sealed class NetworksTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_file_has_one_prefix_a_line_with_comments_and_mixes_with_prefixes()
    {
        var file = _scratch.Write("networks_list", "# ours\r\n100.64.0.0/16  # customers\r\n\r\n2001:db8::/32\r\n");

        var prefixes = PrefixListParser.Parse($"192.0.2.0/24, {file}").Select(prefix => prefix.ToString());

        Assert.Equal(["192.0.2.0/24", "100.64.0.0/16", "2001:db8::/32"], prefixes);
    }

    [Fact]
    public async Task A_yaml_list_of_networks_gives_incidents_their_direction()
    {
        var file = _scratch.Write("networks_list", "100.64.0.0/16\n");
        var config = _scratch.Write("anomaly.yaml", $"format: csv\nnetworks:\n  - '{file}'\n  - 192.0.2.0/24\n");

        var csv = await new InProcessCli().OutputAsync("detect", TestInputs.SamplePath, "--config", config);

        var directions = csv.TrimEnd().Split('\n').Select(row => row.Split(',')[^3]);
        Assert.Equal(["direction", "incoming", "incoming", "incoming", "incoming"], directions);
    }

    [Fact]
    public async Task A_bad_line_is_reported_with_its_number()
    {
        var file = _scratch.Write("networks_list", "100.64.0.0/16\n10.0.0.0/33\n");

        var outcome = await new InProcessCli().RunAsync("detect", "-", "--networks", file);

        Assert.Equal(1, outcome.Status);
        Assert.Equal($"anomaly: {file}:2: '10.0.0.0/33' is not a prefix such as 192.0.2.0/24\n", outcome.Error);
    }

    [Fact]
    public async Task What_is_neither_prefix_nor_file_is_wrong_usage()
    {
        var outcome = await new InProcessCli().RunAsync("detect", "-", "--networks", "ours");

        Assert.Equal(2, outcome.Status);
        Assert.StartsWith("anomaly: --networks: 'ours' is neither a prefix ", outcome.Error);
    }
}
