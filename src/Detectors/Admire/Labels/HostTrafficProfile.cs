using System.Runtime.InteropServices;
using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Admire.Labels;

/// <summary>
/// Statistics of the traffic from or to one host, for the labelling rules. All shares are shares of its packets.
/// </summary>
internal sealed class HostTrafficProfile
{
    /// <summary>The paper says "many" peers, ports and connections, and gives no number.</summary>
    private const int Many = 20;

    private const int PacketsOfShortConnection = 5;
    private const int FirstHighPort = 1024;

    private readonly double[] _byClass = new double[TrafficClasses.All.Count];
    private readonly Dictionary<ushort, double> _bySourcePort = [];
    private readonly Dictionary<ushort, double> _byDestinationPort = [];
    private readonly Dictionary<ushort, double> _byProbedPort = [];
    private readonly HashSet<Address> _destinations = [];
    private double _packets;
    private double _probes;
    private double _toItself;
    private double _betweenHighPorts;
    private double _inShortConnections;
    private double _shortConnections;

    public bool HasManyPeers => _destinations.Count >= Many;

    public bool ProbesManyPorts => _byProbedPort.Count >= Many;

    public bool HasManyShortConnections => _shortConnections >= Many;

    public double ProbeShare => _probes / _packets;

    public double ShareToItself => _toItself / _packets;

    public double ShareBetweenHighPorts => _betweenHighPorts / _packets;

    public double ShareInShortConnections => _inShortConnections / _packets;

    /// <summary>The most probed port's share of the probes; without ports, as in a ping sweep, all of them.</summary>
    public double TopProbedPortShare =>
        _byProbedPort.Count == 0 ? 1 : _byProbedPort.Values.Max() / _byProbedPort.Values.Sum();

    public double ShareOf(TrafficClass trafficClass) => _byClass[(int)trafficClass] / _packets;

    public double ShareFrom(IEnumerable<ushort> ports) => ports.Sum(_bySourcePort.GetValueOrDefault) / _packets;

    public double ShareTo(IEnumerable<ushort> ports) => ports.Sum(_byDestinationPort.GetValueOrDefault) / _packets;

    /// <summary>The share that goes to the ports of each attack that has ports.</summary>
    public IEnumerable<(AttackLabel Attack, double Share)> SharesToAttackedPorts() =>
        from port in _byDestinationPort
        let attack = AttackLabels.At(port.Key)
        where attack is not null
        group port.Value by attack.Value into packets
        orderby packets.Key
        select (packets.Key, packets.Sum() / _packets);

    public void Add(in SampledFlow sampled)
    {
        ref readonly var flow = ref sampled.Flow;
        var packets = sampled.Tally.Packets;
        _packets += packets;
        _byClass[(int)sampled.Class] += packets;
        _probes += sampled.IsProbe ? packets : 0;
        _toItself += flow.Source == flow.Destination ? packets : 0;
        if (!HasManyPeers)
        {
            _destinations.Add(flow.Destination);
        }

        if (flow.Protocol is IpProtocol.Tcp or IpProtocol.Udp)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_bySourcePort, flow.SourcePort, out _) += packets;
            CollectionsMarshal.GetValueRefOrAddDefault(_byDestinationPort, flow.DestinationPort, out _) += packets;
            _betweenHighPorts += Math.Min(flow.SourcePort, flow.DestinationPort) >= FirstHighPort ? packets : 0;
            if (sampled.IsProbe || sampled.Class == TrafficClass.Syn)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(_byProbedPort, flow.DestinationPort, out _) += packets;
            }
        }

        if (IsShortConnection(flow))
        {
            _inShortConnections += packets;
            _shortConnections += sampled.Opens ? sampled.Tally.SeenFlows : 0;
        }
    }

    /// <summary>With packet sampling nearly every connection looks short, so only unsampled flows count.</summary>
    private static bool IsShortConnection(in Flow flow) =>
        flow is { Sampling: 1, Packets: > 0 and < PacketsOfShortConnection }
        && !flow.Has(FlowTraits.Resumed | FlowTraits.Unfinished);
}
