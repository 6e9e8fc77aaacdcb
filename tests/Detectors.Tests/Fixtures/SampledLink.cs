using Anomaly.Core;

namespace Anomaly.Detectors.Tests;

/// <summary>A link at 1:1000 that is put together by hand: some downloads, and whatever a test adds.</summary>
internal sealed class SampledLink
{
    public const int Minutes = 16;

    /// <summary>A minute by which the baselines have been learned.</summary>
    public const double Later = 9;

    private readonly Random _random = new(1);
    private readonly List<Flow> _flows = [];

    public SampledLink(int minutes = Minutes)
    {
        for (var download = 0; download < 12; download++)
        {
            Stream(
                at: 0,
                minutes,
                ExternalHost(),
                Own(200, download),
                IpProtocol.Tcp,
                443,
                packetRate: 8000,
                size: 1400,
                back: 0.5);
        }
    }

    public static long Start { get; } = TestLinks.Options.Start.ToUnixTimeMilliseconds();

    public static Address Victim { get; } = Own(9, 9);

    public static DetectionSettings Settings { get; } = new() { Networks = [Prefix.Parse("100.64.0.0/12")] };

    public IEnumerable<Flow> Both => _flows;

    public IEnumerable<Flow> Inbound => _flows.Where(flow => !Settings.Networks[0].Contains(flow.Source));

    public static Address Own(int block, int host) => Address.FromV4(0x6440_0000 + (uint)((block << 8) + host));

    public static long TimeOf(double minute) => Start + (long)(minute * TestFlows.Minute);

    public Address ExternalHost() => Address.FromV4((uint)_random.Next(0x0B00_0000, 0x5F00_0000));

    public int Between(int least, int most) => _random.Next(least, most + 1);

    public ushort AnyPort() => (ushort)Between(50_000, 65_000);

    /// <summary>Single UDP packets to the victim, each from a new sender, unless the test changes them.</summary>
    public SampledLink Packets(double at, double minutes, int packetRate, Func<Flow, Flow> change, int size = 500)
    {
        for (var left = (int)(packetRate * 60 * minutes / 1000); left > 0; left--)
        {
            var time = TimeOf(at + (minutes * _random.NextDouble()));
            _flows.Add(
                change(Record(time, time, ExternalHost(), Victim, IpProtocol.Udp, AnyPort(), 3074, packets: 1, size)));
        }

        return this;
    }

    /// <summary>One long flow, cut each minute, with "back" reply packets for each packet sent.</summary>
    public SampledLink Stream(
        int at, int minutes, Address from, Address to, byte protocol, ushort port,
        int packetRate, int size, double back)
    {
        var other = AnyPort();
        for (var minute = at; minute < at + minutes; minute++)
        {
            var (start, end, packets) = (TimeOf(minute), TimeOf(minute + 1) - 100, packetRate * 60 / 1000);
            _flows.Add(Record(start, end, from, to, protocol, port, other, packets, size));
            _flows.AddRange(
                back > 0 ? [Record(start, end, to, from, protocol, other, port, (int)(back * packets), 52)] : []);
        }

        return this;
    }

    private static Flow Record(
        long start, long end, Address from, Address to, byte protocol, ushort fromPort, ushort toPort,
        int packets, int size) => new()
        {
            Start = start,
            End = end,
            Source = from,
            Destination = to,
            Protocol = protocol,
            SourcePort = fromPort,
            DestinationPort = toPort,
            TcpFlags = protocol == IpProtocol.Tcp ? TcpControl.Ack : TcpControl.None,
            Sampling = 1000,
            Packets = 1000L * packets,
            Bytes = 1000L * packets * size,
            Traits = FlowTraits.HasCounts,
        };
}
