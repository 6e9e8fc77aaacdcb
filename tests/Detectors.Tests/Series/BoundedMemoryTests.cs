using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.HostGroups;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Tests;

public sealed class BoundedMemoryTests
{
    private const int NewKeysPerBin = 20_000;

    [Fact]
    public void Spoofed_sources_neither_fill_the_groups_nor_push_out_a_slow_scanner()
    {
        var sketcher = new Sketcher(new DetectionSettings { EnabledMethods = [] });
        var scanner = TestFlows.Syn(-1);
        var named = new HashSet<Address>();

        for (var minute = 0; minute < 12; minute++)
        {
            var start = minute * TestFlows.Minute;
            var spoofed = TestFlows.Syns(NewKeysPerBin, first: minute * NewKeysPerBin, start).ToArray();
            var again = spoofed.Select(flow => flow with { DestinationPort = 443 });
            var probes = Enumerable.Range(minute * 30, 30)
                .Select(port => scanner with { Start = start, End = start, DestinationPort = (ushort)port });

            var bins = sketcher.Sketch(TestPipeline.Summarize([.. spoofed, .. again, .. probes], BinWidth.OneMinute));

            named.UnionWith(bins.Single().FanOuts.Select(fanOut => fanOut.Source));
        }

        Assert.Equal([scanner.Source], named);
        Assert.All(
            sketcher.Ranges.SelectMany(range => range.Groups),
            group => Assert.InRange(group.Scanners.Count, 1, ScannerSearch.Capacity));
    }

    [Fact]
    public void Ever_new_targets_neither_fill_the_baselines_nor_push_out_a_busy_one()
    {
        static BaselineUpdate Update(int number, double packets, Volume usual = default) => new(
            new BaselineKey(Prefix.Host(TestFlows.Syn(number).Source), TrafficClass.Rst, GroupView.ToHosts),
            new RiseOverBaseline(new Tally(packets, packets, 40 * packets, packets, packets), usual),
            RateFactor: 1);
        var (table, busy) = (new BaselineTable(BinWidth.OneMinute), Update(-1, packets: 1000).Key);

        for (var minute = 0; minute < 20; minute++)
        {
            var others = Enumerable.Range(minute * NewKeysPerBin, NewKeysPerBin)
                .Select(number => Update(number, 3 + (number % 9)));

            table.Learn([Update(-1, packets: 1000, table[busy]), .. others]);

            Assert.InRange(table.Count, BaselineTable.Capacity / 2, BaselineTable.Capacity);
        }

        Assert.Equal(1000, table[busy].Packets, 1e-3);
    }
}
