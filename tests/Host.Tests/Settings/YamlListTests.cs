using Anomaly.Host.Commands;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;

namespace Anomaly.Host.Tests;

public sealed class YamlListTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();
    private readonly InProcessCli _cli = new() { Input = TestInputs.OneFlow };

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("mitigate", "[flowspec, blackhole]")]
    [InlineData("mitigate", "[flowspec]")]
    [InlineData("mitigate", "[]")]
    [InlineData("dry-run", "\n  - true\n  - false")]
    [InlineData("smtp-password", "{first: secret, second: secret}")]
    [InlineData("store", "\n  - postgres://me:secret@one/x\n  - postgres://me:secret@two/x")]
    public async Task A_list_for_a_single_value_is_an_error_that_names_the_setting(string name, string list)
    {
        var config = _scratch.Write("anomaly.yaml", $"{name}: {list}\n");

        var outcome = await _cli.RunAsync("serve", "--check", "--config", config);

        Assert.Equal(new CliResult(1, "", $"anomaly: {config}:1: {name}: takes one value, not a list\n"), outcome);
    }

    [Fact]
    public async Task Lists_for_other_commands_are_valid_in_a_shared_file()
    {
        var config = _scratch.Write("anomaly.yaml", "listen: [127.0.0.1:2055, 127.0.0.1:6343]\nseed: [a:1, b:1]\n");

        var outcome = await _cli.RunAsync("flows", "-", "--config", config);

        Assert.Equal((0, ""), (outcome.Status, outcome.Error));
    }

    [Fact]
    public void Every_label_of_a_pod_selector_counts()
    {
        var config = _scratch.Write("anomaly.yaml", "discover-pods: {app: anomaly, site: oslo}\n");
        var flags = new Dictionary<ISetting, string[]> { [CommonSettings.Config] = [config] };

        var values = SettingValues.Gather(flags, ServeCommand.AllSettings, _ => null);

        Assert.Equal("app=anomaly,site=oslo", values.Get(ClusterSettings.Pods));
    }

    [Fact]
    public async Task Of_a_repeated_flag_the_last_still_wins()
    {
        var repeated = await _cli.OutputAsync("flows", "-", "--format", "json", "--format", "csv");

        Assert.StartsWith("start,end,", repeated);
    }
}
