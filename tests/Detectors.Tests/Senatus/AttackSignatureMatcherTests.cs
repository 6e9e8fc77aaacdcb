using Anomaly.Core;
using Anomaly.Detectors.Senatus;

namespace Anomaly.Detectors.Tests;

public sealed class AttackSignatureMatcherTests
{
    private const double Vote = 9;

    private static readonly Address Attacker = Address.Parse("198.51.100.1");

    [Fact]
    public void Many_sources_at_one_host_are_a_DDoS() => Assert.Equal(
        [new Signature(IncidentKind.Ddos, Source: null, TestFlows.Victim, Intensity: 30, Vote)],
        Match(30, other => (other, TestFlows.Victim)));

    [Fact]
    public void One_source_at_one_host_is_a_DoS() => Assert.Equal(
        [new Signature(IncidentKind.Dos, Attacker, TestFlows.Victim, Intensity: 30, Vote)],
        Match(30, _ => (Attacker, TestFlows.Victim)));

    [Fact]
    public void One_source_at_many_hosts_is_a_scan() => Assert.Equal(
        [new Signature(IncidentKind.NetworkScan, Attacker, Target: null, Intensity: 30, Vote)],
        Match(30, other => (Attacker, other)));

    [Fact]
    public void A_few_flows_are_nothing() => Assert.Empty(Match(5, _ => (Attacker, TestFlows.Victim)));

    [Fact]
    public void A_few_flows_of_a_thin_sample_are_nothing_however_many_they_stand_for()
    {
        Assert.Empty(Match(5, other => (other, TestFlows.Victim), weight: 100));
        Assert.Equal(3000, Assert.Single(Match(30, other => (Attacker, other), weight: 100)).Intensity);
    }

    private static Signature[] Match(int count, Func<Address, (Address From, Address To)> ends, double weight = 1)
    {
        var flows = Enumerable.Range(1, count)
            .Select(number => ends(Address.FromV4((uint)number)))
            .Select(pair => new SuspiciousFlow(pair.From, pair.To, Port: 80, Flows: weight, Seen: 1, Vote));
        return [.. AttackSignatureMatcher.Match([.. flows], new IntensityThresholds(new SenatusOptions()))];
    }
}
