using Anomaly.Core;
using Anomaly.Detectors.FastPath;
using Anomaly.Detectors.Summaries;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Tests.Alarms;

/// <summary>An unsampled link of 200,000 records a second, most of whose targets are tracked.</summary>
public sealed class BusyLinkTests
{
    private const long Start = 1_772_460_000_000;
    private const int MaxPerBatch = 20_000;
    private static readonly Address Victim = Address.Parse("100.64.0.7");

    private readonly Random _random = new(1);
    private readonly TargetSampler _sampler = new(new DetectionSettings());
    private readonly Summarizer _summarizer = new(BinWidth.OneMinute);
    private readonly IncidentEngine _engine = new("all", new DetectionSettings());
    private long _now = Start;
    private int _samples;

    [Theory]
    [InlineData(1, 1)]
    [InlineData(4, 12)]
    public void A_flood_is_found_at_its_rate_and_in_an_overload_only_later(int keptOneIn, int seconds)
    {
        Assert.Empty(Run(sampleBatches: 300));

        // Without sampling, the busy hosts and their blocks would fill each sample batch.
        Assert.InRange(_samples, 1, 250);

        Assert.NotEmpty(Run(sampleBatches: 10 * seconds, synsPerSecond: 40_000, keptOneIn));
        var flood = Run(sampleBatches: 10, synsPerSecond: 40_000, keptOneIn)[^1];

        Assert.Equal(("syn-flood", Prefix.Host(Victim)), (flood.Vector, flood.Target));
        Assert.InRange(flood.PeakPps!.Value, 32_000, 48_000);
        Assert.Matches(@"from \d{2,3},000 sources", flood.Summary);
    }

    [Fact]
    public void A_closed_bin_makes_up_for_dropped_records_too()
    {
        Run(sampleBatches: 20, synsPerSecond: 40_000, keptOneIn: 4);

        var bin = Assert.Single(_summarizer.CloseBefore(long.MaxValue));

        Assert.Equal((20 * MaxPerBatch) + 80_000, bin.GroupFlows.Sum());
        var syns = bin.Weigh(BinWidth.OneMinute).Where(flow => flow.Class == TrafficClass.Syn);
        Assert.InRange(syns.Sum(flow => flow.Tally.Packets), 72_000, 88_000);
    }

    [Fact]
    public void A_flood_is_found_when_other_targets_have_filled_all_buffers()
    {
        for (var host = 0u; host < 250; host++)
        {
            var target = Address.FromV4(0x0A00_0000 + host);
            var late = Query() with { Destination = target, Start = Start - 60_000 };
            var sample = new TargetSample(late, Prefix.Host(target), IsFromTarget: true, Weight: 1);
            _engine.Decide(new SampleBatch(Start, [.. Enumerable.Repeat(sample, 1000)]));
        }

        Assert.NotEmpty(Run(sampleBatches: 10, synsPerSecond: 40_000));
    }

    [Fact]
    public void The_target_sampler_allocates_nothing_for_a_flow()
    {
        Run(sampleBatches: 10);
        var batch = FlowBatch.Rent();
        while (!batch.IsFull)
        {
            batch.Add(Query());
        }

        Assert.Equal(0, Allocation.BytesOf(() => _sampler.Add(batch.Flows, batch.Weight)));
    }

    private List<Incident> Run(int sampleBatches, int synsPerSecond = 0, int keptOneIn = 1)
    {
        var incidents = new List<Incident>();
        var (batch, syns) = (FlowBatch.Rent(), synsPerSecond / 10 / keptOneIn);
        for (var sampleBatch = 0; sampleBatch < sampleBatches; sampleBatch++)
        {
            for (var left = (MaxPerBatch / keptOneIn) + syns; left > 0; left--)
            {
                batch.Add(left <= syns ? Syn() : Query());
                if (batch.IsFull || left == 1)
                {
                    batch.Weight = keptOneIn;
                    _sampler.Add(batch.Flows, batch.Weight);
                    _summarizer.Add(batch);
                    batch.Clear();
                }
            }

            var taken = _sampler.Take(_now += 100);
            _samples = taken?.Samples.Length ?? 0;
            incidents.AddRange(taken is null ? [] : _engine.Decide(taken));
        }

        return incidents;
    }

    private Flow Syn() => Query() with { Destination = Victim, Protocol = IpProtocol.Tcp, TcpFlags = TcpControl.Syn };

    /// <summary>To one of 40 hosts, each in a block of its own.</summary>
    private Flow Query()
    {
        var time = _now + _random.Next(100);
        return new Flow
        {
            Start = time,
            End = time,
            Source = Address.FromV4(0x0B00_0000 + (uint)_random.Next(1 << 24)),
            Destination = Address.FromV4(0x6440_0007 + ((uint)_random.Next(40) << 12)),
            SourcePort = (ushort)_random.Next(50_000, 60_000),
            DestinationPort = 53,
            Protocol = IpProtocol.Udp,
            Packets = 1,
            Bytes = 60,
            Sampling = 1,
            Traits = FlowTraits.HasCounts,
        };
    }
}
