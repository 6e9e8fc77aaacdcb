using Anomaly.Core;
using Anomaly.Detectors.Alarms;
using Anomaly.Detectors.Diagnosis;

namespace Anomaly.Detectors.Tests.Alarms;

/// <summary>When traffic that is far above the limit is still too little evidence.</summary>
public sealed class SentryTests
{
    private const long Start = 1_772_460_000_000;
    private static readonly Prefix Victim = Prefix.Host(Flows.Victim);

    private readonly Sentry _sentry;

    public SentryTests()
    {
        var settings = new DetectionSettings();
        _sentry = new Sentry(settings.Bin, new FlowDiagnosis(settings)) { Limits = new LimitTable(settings.Limits) };
    }

    [Theory]
    [InlineData(30, 1, true)]
    [InlineData(30, 10, false)]
    [InlineData(60, 10, true)]
    public void A_few_records_suffice_only_if_they_are_all_that_came(int records, int keptOneIn, bool isFlood)
    {
        var sightings = _sentry.Judge(new Glance(Start + 1000, Syns(records, seconds: 1, keptOneIn)));

        Assert.Equal(isFlood, sightings.Count > 0);
    }

    [Theory]
    [InlineData(1, false, true)]
    [InlineData(1, true, false)]
    [InlineData(4, true, true)]
    public void Rates_that_make_up_for_an_overload_need_a_longer_moment(int seconds, bool isScaled, bool isFlood)
    {
        var glance = new Glance(Start + (1000 * seconds), Syns(100 * seconds, seconds, keptOneIn: 1), isScaled);

        Assert.Equal(isFlood, _sentry.Judge(glance).Count > 0);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void One_huge_flow_waits_for_its_other_direction(bool isAnswered)
    {
        var stream = Flows.Syn(0, Start) with
        {
            Start = Start - Flows.Minute,
            Protocol = IpProtocol.Udp,
            TcpFlags = TcpControl.None,
            Packets = 6_000_000,
            Bytes = 600_000_000,
        };
        var answer = new Glimpse(Flows.Reversed(stream), Victim, IsFromWatched: true, Weight: 1);

        Assert.Empty(_sentry.Judge(new Glance(Start, [new Glimpse(stream, Victim, IsFromWatched: false, Weight: 1)])));
        Assert.Empty(_sentry.Judge(new Glance(Start + 2000, isAnswered ? [answer] : [])));
        Assert.Equal(isAnswered ? 0 : 1, _sentry.Judge(new Glance(Start + 3000, [])).Count);
    }

    [Fact]
    public void The_records_that_are_held_are_bounded()
    {
        for (var host = 0u; host < 300; host++)
        {
            var watched = Prefix.Host(Address.FromV4(0x0A00_0000 + host));
            var glimpse = new Glimpse(Flows.Syn(0, Start), watched, IsFromWatched: true, Weight: 1);
            _sentry.Judge(new Glance(Start, [.. Enumerable.Repeat(glimpse, 1000)]));
        }

        Assert.InRange(_sentry.CountHeld(), 100_000, 200_000);
    }

    /// <summary>120,000 packets a second, whatever the number of records.</summary>
    private static Glimpse[] Syns(int records, int seconds, int keptOneIn)
    {
        var sampling = (uint)(120_000 * seconds / records / keptOneIn);
        var syns = OpenBinRun.Steady(Start, seconds, 120_000 / keptOneIn, sampling);
        return [.. syns.Select(each => new Glimpse(each.Flow, Victim, IsFromWatched: false, keptOneIn))];
    }
}
