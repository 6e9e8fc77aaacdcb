using System.Net;
using System.Net.Sockets;
using Anomaly.Host.Collecting;
using Anomaly.Host.Terminal;

namespace Anomaly.Host.Tests.Collecting;

public sealed class ListenAddressTests
{
    [Theory]
    [InlineData("127.0.0.1:2055", "127.0.0.1")]
    [InlineData("[::1]:2055", "[::1]")]
    [InlineData("localhost:2055", "localhost")]
    [InlineData(":2055", "")]
    [InlineData("2055, :2055", "")]
    public void A_host_is_optional(string text, string host) =>
        Assert.Equal([new ListenAddress(host, 2055)], ListenAddress.ParseList(text));

    [Theory]
    [InlineData("--listen", "::1:2055", "not a host and a port")]
    [InlineData("--listen", "127.0.0.1", "not a host and a port")]
    [InlineData("--listen", "127.0.0.1:70000", "not a host and a port")]
    [InlineData("--border-interfaces", "eth0", "such as 192.0.2.1=3 7")]
    [InlineData("--border-interfaces", "192.0.2.1=eth0", "not a whole number")]
    [InlineData("--partition-by", "group", "needs --groups")]
    public async Task A_faulty_setting_is_explained(string flag, string value, string explanation)
    {
        using var folder = new ScratchFolder();
        var cli = new InProcessCli { Variables = { ["ANOMALY_LISTEN"] = "127.0.0.1:0" } };

        var outcome = await cli.RunAsync("serve", "--data", folder.Root, "--http", "127.0.0.1:0", flag, value);

        Assert.Equal(ExitStatus.WrongUsage, outcome.Status);
        Assert.Contains(explanation, outcome.Error);
    }

    [Fact]
    public void A_port_in_use_is_named_with_the_remedy()
    {
        using var other = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        var addresses = ListenAddress.ParseList($"127.0.0.1:0,{other.Client.LocalEndPoint}");

        var refusal = Assert.Throws<CommandException>(() => ListenAddress.OpenAll(addresses));

        Assert.StartsWith($"cannot listen on UDP {other.Client.LocalEndPoint}: it is in use", refusal.Message);
    }
}
