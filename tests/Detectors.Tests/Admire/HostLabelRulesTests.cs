using Anomaly.Core;
using Anomaly.Detectors.Admire.Labels;

namespace Anomaly.Detectors.Tests;

public sealed class HostLabelRulesTests
{
    private const int Count = 100;

    private static readonly Flow Syn = TestFlows.Syn(0);

    private static readonly Flow Session =
        Syn with { TcpFlags = TcpControl.Syn | TcpControl.Ack | TcpControl.Psh, Packets = 50, Bytes = 50_000 };

    [Theory]
    [InlineData(554, 3)]
    [InlineData(21, 4)]
    [InlineData(445, 6)]
    [InlineData(139, 7)]
    [InlineData(3389, 8)]
    [InlineData(1433, 11)]
    [InlineData(9999, 13)]
    [InlineData(4899, 15)]
    [InlineData(22, 16)]
    [InlineData(111, 17)]
    [InlineData(901, 18)]
    [InlineData(202, 19)]
    [InlineData(6129, 20)]
    [InlineData(6346, 21)]
    [InlineData(17300, 22)]
    public void A_scan_has_the_number_that_the_paper_gives_its_port(ushort port, int number) =>
        AssertAttack(number, each => Syn with { Destination = Peer(each), DestinationPort = port });

    [Fact]
    public void The_other_attacks_are_recognized_by_flags_and_spread()
    {
        AssertAttack(1, _ => Syn with { DestinationPort = 22 });
        AssertAttack(2, each => Syn with { Destination = Peer(each), TcpFlags = TcpControl.Syn | TcpControl.Ack });
        AssertAttack(5, each => Session with { SourcePort = Port(each), DestinationPort = 5060, Packets = 4 });
        AssertAttack(9, each => Syn with { Destination = Peer(each), DestinationPort = Port(each) });
        AssertAttack(10, _ => Syn with { Source = Syn.Destination });
        AssertAttack(12, each => Syn with { DestinationPort = Port(each) });
        AssertAttack(14, _ => Syn with { TcpFlags = TcpControl.Rst });
    }

    [Fact]
    public void A_servers_own_sessions_do_not_make_a_scan_of_it_a_flood() =>
        AssertAttack(12, each => each < 3 ? Session : Syn with { DestinationPort = Port(each) });

    [Fact]
    public void Sassers_three_ports_count_together()
    {
        ushort[] ports = [445, 5554, 9898];

        AssertAttack(6, each => Syn with { Destination = Peer(each), DestinationPort = ports[each % 3] });
    }

    [Theory]
    [InlineData(20, HostCategory.Warning)]
    [InlineData(21, HostCategory.Attack)]
    public void More_than_a_fifth_of_the_packets_must_be_syns(int syns, HostCategory expected) =>
        Assert.Equal(expected, LabelOf(each => each < syns ? Syn : Session with { Packets = 1 }).Category);

    [Theory]
    [InlineData(443, 40_000, HostCategory.Benign, "web responses")]
    [InlineData(40_000, 80, HostCategory.Warning, "web requests")]
    [InlineData(40_000, 6881, HostCategory.Warning, "peer-to-peer")]
    [InlineData(40_000, 22, HostCategory.Special, "SSH")]
    [InlineData(25, 40_000, HostCategory.Special, "mail")]
    [InlineData(40_000, 179, HostCategory.Unknown, "no rule fits")]
    public void Sessions_are_no_attack(ushort from, ushort to, HostCategory category, string text)
    {
        var label = LabelOf(each => Session with { Destination = Peer(each), SourcePort = from, DestinationPort = to });

        Assert.Equal(new HostLabel(category, text), label);
    }

    [Fact]
    public void A_resolver_is_no_scanner_but_the_same_packets_to_another_port_are()
    {
        var query = Syn with { Protocol = IpProtocol.Udp, TcpFlags = TcpControl.None, DestinationPort = 53 };

        Assert.Equal(HostCategory.Special, LabelOf(each => query with { Destination = Peer(each) }).Category);
        AssertAttack(8, each => query with { Destination = Peer(each), DestinationPort = 161 });
    }

    [Fact]
    public void Sampling_does_not_make_connections_short()
    {
        var sampled = Session with { DestinationPort = 5060, Packets = 2, Sampling = 2 };

        Assert.Equal(HostCategory.Unknown, LabelOf(each => sampled with { SourcePort = Port(each) }).Category);
    }

    private static Address Peer(int number) => Address.FromV4(0xC633_6400 + (uint)number);

    private static ushort Port(int number) => (ushort)(2000 + number);

    private static void AssertAttack(int number, Func<int, Flow> flowOf)
    {
        var label = LabelOf(flowOf);

        Assert.Equal((HostCategory.Attack, (AttackLabel?)number), (label.Category, label.Attack));
        Assert.EndsWith($" ({number})", label.Text, StringComparison.Ordinal);
    }

    private static HostLabel LabelOf(Func<int, Flow> flowOf)
    {
        var profile = new HostTrafficProfile();
        foreach (var flow in TestFlows.AsSample(Enumerable.Range(0, Count).Select(flowOf)))
        {
            profile.Add(flow);
        }

        return HostLabelRules.LabelOf(profile);
    }
}
