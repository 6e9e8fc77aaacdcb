using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Diagnosis.Floods;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Tests;

public sealed class SeparateVictimsCheckTests
{
    [Theory]
    [InlineData(16, 125, 50_000, 400, true)]
    [InlineData(16, 65_536, 100, 400, false)]
    [InlineData(16, 65_536, 100, 30, true)]
    [InlineData(24, 256, 50_000, 400, false)]
    [InlineData(24, 20, 2000, 400, false)]
    public void Few_hosts_with_a_large_flood_each_are_no_carpet_and_a_small_sample_proves_none(
        int length, int hosts, int rateEach, int records, bool mayBeSeparate)
    {
        var prefix = Prefix.Parse($"100.64.0.0/{length}");
        var (random, step) = (new Random(1), (1 << (32 - length)) / hosts);
        var weight = (double)hosts * rateEach / 1000 / records;
        var flows = Enumerable.Range(0, records).Select(index => SampledFlow.InWindow(
            new Flow
            {
                Start = 1000L * index / records,
                End = 1000L * index / records,
                Destination = Address.FromV4(0x6440_0000 + (uint)(step * random.Next(hosts))),
                Packets = 1000,
                Sampling = 1000,
                Traits = FlowTraits.HasPackets,
            },
            from: 0, to: 1000, copies: 1, weight, BinWidth.OneMinute));

        var result = SeparateVictimsCheck.MayBeSeparate(prefix, new FlowSet([.. flows]), seconds: 1, 10_000);

        Assert.Equal(mayBeSeparate, result);
    }
}
