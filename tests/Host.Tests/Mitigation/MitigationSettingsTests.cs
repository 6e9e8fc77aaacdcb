using Anomaly.Host.Commands;
using Anomaly.Host.Mitigation;
using Anomaly.Host.Settings;
using Anomaly.Host.Terminal;
using Anomaly.Mitigation.Bans;

namespace Anomaly.Host.Tests.Mitigation;

public sealed class MitigationSettingsTests
{
    [Theory]
    [InlineData("mitigate=blackhole", "needs --exporters")]
    [InlineData("mitigate=blackhole", "needs --networks")]
    [InlineData("mitigate=flowspec", "needs --exabgp or --gobgp")]
    [InlineData("exabgp=pipe gobgp=127.0.0.1:1", "exclude each other")]
    [InlineData("gobgp=127.0.0.1:1 gobgp-client=./missing", "'./missing' is not found")]
    [InlineData("gobgp=127.0.0.1", "is not a host and a port")]
    [InlineData("notify-script=missing", "is not an executable file")]
    [InlineData("bgp-communities=65536:1", "from 0 to 65535")]
    [InlineData("bgp-communities=666", "is not a community")]
    [InlineData("bgp-next-hop=192.0.2.1,192.0.2.2", "two next hops of one family")]
    [InlineData("widest-blackhole=24", "such as 24,48")]
    public void A_fault_is_named_before_the_start(string line, string fault) =>
        Assert.Contains(fault, Assert.Throws<CommandException>(() => Gather(line)).Message);

    [Fact]
    public void A_dry_run_needs_no_daemon()
    {
        var settings = Gather("mitigate=flowspec dry-run=true networks=100.64.0.0/16 exporters=192.0.2.1");

        Assert.Equal(MitigationMode.Flowspec, settings.Get(MitigationSettings.Mode));
    }

    private static SettingValues Gather(string line)
    {
        var flags = line.Split(' ').Select(pair => pair.Split('=')).ToDictionary(
            pair => ServeCommand.AllSettings.Single(setting => setting.Name == pair[0]), pair => pair[1..]);
        return SettingValues.Gather(flags, ServeCommand.AllSettings, _ => null, new MitigationFeature().Check);
    }
}
