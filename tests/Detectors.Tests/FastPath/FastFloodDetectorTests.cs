using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Diagnosis.Rules;
using Anomaly.Detectors.FastPath;
using Anomaly.Detectors.HostGroups;

namespace Anomaly.Detectors.Tests.Alarms;

/// <summary>When traffic that is far above the limit is still too little evidence.</summary>
public sealed class FastFloodDetectorTests
{
    private const long Start = 1_772_460_000_000;
    private static readonly Prefix Victim = Prefix.Host(TestFlows.Victim);

    private readonly FastFloodDetector _detector = new(BinWidth.OneMinute);

    [Theory]
    [InlineData(30, 1, true)]
    [InlineData(30, 10, false)]
    [InlineData(60, 10, true)]
    public void A_few_records_suffice_only_if_they_are_all_that_came(int records, int keptOneIn, bool isFlood)
    {
        var findings = Evaluate(new SampleBatch(Start + 1000, Syns(records, seconds: 1, keptOneIn)));

        Assert.Equal(isFlood, findings.Count > 0);
    }

    [Theory]
    [InlineData(1, false, true)]
    [InlineData(1, true, false)]
    [InlineData(4, true, true)]
    public void Rates_that_make_up_for_an_overload_need_a_longer_window(int seconds, bool isScaled, bool isFlood)
    {
        var sampleBatch =
            new SampleBatch(Start + (1000 * seconds), Syns(100 * seconds, seconds, keptOneIn: 1), isScaled);

        Assert.Equal(isFlood, Evaluate(sampleBatch).Count > 0);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void One_huge_flow_waits_for_its_other_direction(bool isAnswered)
    {
        var stream = TestFlows.Syn(0, Start) with
        {
            Start = Start - TestFlows.Minute,
            Protocol = IpProtocol.Udp,
            TcpFlags = TcpControl.None,
            Packets = 6_000_000,
            Bytes = 600_000_000,
        };
        var answer = new TargetSample(TestFlows.Reversed(stream), Victim, IsFromTarget: true, Weight: 1);

        Assert.Empty(
            Evaluate(new SampleBatch(Start, [new TargetSample(stream, Victim, IsFromTarget: false, Weight: 1)])));
        Assert.Empty(Evaluate(new SampleBatch(Start + 2000, isAnswered ? [answer] : [])));
        Assert.Equal(isAnswered ? 0 : 1, Evaluate(new SampleBatch(Start + 3000, [])).Count);
    }

    [Fact]
    public void The_records_that_are_held_are_bounded()
    {
        for (var host = 0u; host < 700; host++)
        {
            var tracked = Prefix.Host(Address.FromV4(0x0A00_0000 + host));
            var sample = new TargetSample(TestFlows.Syn(0, Start), tracked, IsFromTarget: true, Weight: 1);
            Evaluate(new SampleBatch(Start, [.. Enumerable.Repeat(sample, 1000)]));
        }

        Assert.InRange(_detector.CountBuffered(), 250_000, 500_000);
    }

    private List<Finding> Evaluate(SampleBatch samples) =>
        _detector.Evaluate(samples, new DiagnosisRules(new DetectionSettings()), LargeBaselines.Empty, input: new());

    /// <summary>120,000 packets a second, whatever the number of records.</summary>
    private static TargetSample[] Syns(int records, int seconds, int keptOneIn)
    {
        var sampling = (uint)(120_000 * seconds / records / keptOneIn);
        var syns = FastPathRunner.Steady(Start, seconds, 120_000 / keptOneIn, sampling);
        return [.. syns.Select(each => new TargetSample(each.Flow, Victim, IsFromTarget: false, keptOneIn))];
    }
}
