using Anomaly.Host.Clustering;
using Anomaly.Host.Service;
using Anomaly.Host.Tests.Api;

namespace Anomaly.Host.Tests.Operating;

public sealed class ClusterSettingsTests
{
    private const string Store = "store=postgres://anomaly@127.0.0.1/anomaly";

    [Theory]
    [InlineData("needs --store", "cluster=127.0.0.1:4053")]
    [InlineData("need --cluster", "seed=127.0.0.1:4053")]
    [InlineData("need --cluster", "roles=ingest")]
    [InlineData("could join and ban", "cluster=192.0.2.1:4053", Store)]
    [InlineData("could join and ban", "cluster=node1:4053", Store)]
    [InlineData("cannot create", "cluster=127.0.0.1:4053", Store, "roles=ingest")]
    [InlineData("choose one", "cluster=127.0.0.1:4053", Store, "seed=127.0.0.1:1", "discover-pods=app=anomaly")]
    [InlineData("needs both", "cluster=192.0.2.1:4053", Store, "cluster-ca=ca.crt")]
    [InlineData("absent.crt", "cluster=192.0.2.1:4053", Store, "cluster-ca=ca.crt", "cluster-certificate=absent.crt")]
    public void A_node_that_could_not_work_safely_is_refused(string cause, params string[] settings) =>
        Assert.Contains(cause, Assert.Single(ClusterChecks.FaultsOf(TestWebHost.SettingsOf(settings))));

    [Theory]
    [InlineData("cluster=localhost:4053", Store)]
    [InlineData("cluster=[::1]:4053", Store)]
    [InlineData("cluster=192.0.2.1:4053", Store, "cluster-trust-network=true")]
    public void Loopback_and_a_trusted_network_need_no_certificates(params string[] settings) =>
        Assert.Empty(ClusterChecks.FaultsOf(TestWebHost.SettingsOf(settings)));

    [Theory]
    [InlineData("Node1:4053", "node1:4053")]
    [InlineData("localhost:4053", "127.0.0.1:4053")]
    [InlineData("2001:DB8:0::5:4053", "[2001:db8::5]:4053")]
    public void An_address_has_one_spelling(string given, string spelt) =>
        Assert.Equal(spelt, ClusterSettings.TextOf(ClusterSettings.ParseAddress(given)));

    [Theory]
    [InlineData("4053")]
    [InlineData("0.0.0.0:4053")]
    [InlineData("node1:0")]
    [InlineData("a\"b:4053")]
    public void What_others_could_not_reach_is_no_address(string text) =>
        Assert.Throws<FormatException>(() => ClusterSettings.ParseAddress(text));
}
