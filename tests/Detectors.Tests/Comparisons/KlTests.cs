using Anomaly.Core;
using Anomaly.Detectors.Baselines.Kl;

namespace Anomaly.Detectors.Tests.Baselines;

public class KlTests
{
    private static readonly Address Scanner = Address.Parse("2001:db8::66");

    [Fact]
    public void The_distance_is_that_of_the_normalized_histograms()
    {
        var expected = (0.5 * Math.Log(0.5 / 0.25)) + (0.5 * Math.Log(0.5 / 0.75));

        Assert.Equal(expected, HashedFieldHistogram.Distance([1, 1], [10, 30]), precision: 12);
    }

    [Fact]
    public void A_scan_is_found_with_its_source_its_port_and_its_flows()
    {
        var random = new Random(1);
        var bins = Enumerable.Range(0, 30).Select(_ => Background(random, 4000)).ToList();
        bins[20].AddRange(Scan(1500));

        var alarm = Assert.Single(KlDetector.Detect(bins, new KlOptions()), alarm => alarm.Flows.Count > 0);

        Assert.Equal(20, alarm.Bin);
        Assert.Equal([new(FlowField.Source, Scanner.Bits), new(FlowField.DestinationPort, 22)], alarm.Values);
        Assert.Equal(Scan(1500), alarm.Flows);
    }

    [Fact]
    public void Too_few_or_empty_bins_raise_no_alarm()
    {
        Assert.Empty(KlDetector.Detect([[], Scan(100)], new KlOptions()));
        Assert.Empty(KlDetector.Detect([[], [], [], []], new KlOptions()));
    }

    [Fact]
    public void Apriori_keeps_only_the_largest_frequent_set()
    {
        Flow[] flows = [.. Background(new Random(1), 90), .. Scan(100)];

        var set = Assert.Single(Apriori.MaximalSets(flows, support: 100));

        Assert.Equal(100, set.Flows.Count);
        Assert.Equal(Scanner, set.Of(FlowField.Source)?.Address);
        Assert.Equal(5, set.Items.Count);
        Assert.Null(set.Of(FlowField.Destination));
        Assert.Empty(Apriori.MaximalSets(flows, support: 191));
    }

    private static List<Flow> Background(Random random, int count) =>
    [
        .. Enumerable.Range(0, count).Select(_ => new Flow
        {
            Source = Address.FromV4((uint)random.Next(300)),
            Destination = Address.FromV4((uint)random.Next()),
            SourcePort = (ushort)random.Next(1024, 65536),
            DestinationPort = (ushort)random.Next(80, 90),
        }),
    ];

    private static Flow[] Scan(int count) =>
    [
        .. Enumerable.Range(0, count).Select(host => new Flow
        {
            Source = Scanner,
            Destination = Address.FromV4((uint)host),
            SourcePort = (ushort)(1024 + host),
            DestinationPort = 22,
        }),
    ];
}
