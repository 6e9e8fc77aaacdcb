using System.Runtime.CompilerServices;
using Anomaly.Core;
using Anomaly.Detectors.Alarms;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.FastPath;

/// <summary>
/// Counts arriving records by target in fixed memory, and samples the records to and from targets that approach a
/// limit. A bin's general sample would miss a flood that is a tiny part of a large link.
/// </summary>
/// <remarks>
/// A record's load is its size relative to the lowest limit. Loads are summed by target and traffic class, and decay
/// with a time constant of 2 seconds. A target is tracked from 1/32 of the limit (1/4 for sessions) until 10 seconds
/// after it falls below that. Its records are sampled in proportion to their load, at up to about 500 a second for each
/// class.
/// </remarks>
internal sealed class TargetSampler
{
    /// <summary>Longer than any finding waits for its replies.</summary>
    public const int QuietSeconds = 25;


    /// <summary>
    /// A target is tracked from this share of the lowest limit. It is low because a flood may be split among nodes, or
    /// may exceed only its baseline.
    /// </summary>
    private const float TrackedShare = 1f / 32;

    /// <summary>Nearly all traffic is sessions, so these are tracked only much nearer to a limit.</summary>
    private const float TrackedSessionShare = 1f / 4;

    /// <summary>At 1:1000, one sampled packet nearly reaches the tracking threshold, so several are required.</summary>
    private const float FewestPackets = 3;

    /// <summary>
    /// Tracking is stored as an extra load. It is reset to 1 while the target is busy, and decays to this in 10 s.
    /// </summary>
    private const float LeastTrackingLevel = 0.007f;

    private const int LargeFlowPackets = 8;
    private const int TrackingKind = 64;
    private const float SamplesPerSecond = 500;

    /// <summary>
    /// A smaller record is counted with probability load ÷ threshold, and then counts as the threshold. Tracking still
    /// needs 31 such records, and most records of an unsampled link cost only one random number.
    /// </summary>
    private const float SamplingThreshold = 1 / (SamplesPerSecond * TargetLoadTable.DecaySeconds);

    /// <summary>Above this many samples a second, steady traffic is sampled at a lower and lower rate.</summary>
    private const float SampleBudgetPerSecond = 1280;

    /// <summary>Above that budget, the sampling threshold grows by up to this factor.</summary>
    private const float MostThresholdFactor = 4;

    private const float LeastSteadyShare = 1f / 32;

    private readonly TargetLoadTable _table = new();
    private readonly TargetSampleCollector _sample = new();
    private readonly IgnoredTraffic[] _ignored;
    private readonly NetworkSet? _limitedNetworks;
    private readonly float _perPacket;
    private readonly float _perByte;
    private readonly float _perFlow;
    private long _lastBatchTime;
    private long _quietAt;
    private ulong _draws;
    private float _steadyShare = 1;
    private bool _isScaled;

    public TargetSampler(DetectionSettings settings)
    {
        var limits = new RateLimitTable([.. RateLimit.Defaults, .. settings.Limits]);
        _ignored = [.. settings.Ignored];
        _limitedNetworks = limits.Networks.Length > 0 ? new NetworkSet(limits.Networks) : null;

        // Scaled so that the load of traffic at the lowest limit converges to 1.
        _perPacket = (float)(1 / (TargetLoadTable.DecaySeconds * limits.Lowest(LimitUnit.Packets)));
        _perByte = (float)(8 / (TargetLoadTable.DecaySeconds * limits.Lowest(LimitUnit.Bits)));
        _perFlow = (float)(1 / (TargetLoadTable.DecaySeconds * limits.Lowest(LimitUnit.Flows)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<Flow> flows, double batchWeight)
    {
        _isScaled |= batchWeight > 1;
        var weight = (float)batchWeight;
        var threshold = SamplingThreshold * Math.Min(MostThresholdFactor, 1 / _steadyShare);
        foreach (ref readonly var flow in flows)
        {
            var packets = float.MaxNative(flow.Packets, flow.Sampling);
            var load = weight * float.MaxNative(float.MaxNative(packets * _perPacket, flow.Bytes * _perByte), _perFlow);
            var draw = (int)(StableHash.Combine(0, ++_draws) >> 40) * (1f / (1 << 24));
            if (draw * threshold < load)
            {
                Count(flow, new SamplingDraw(draw, load, float.MaxNative(load, threshold), weight));
            }
        }
    }

    /// <summary>
    /// Takes the samples since the last call. Null once there have been none for 25 seconds; until then, an empty batch
    /// carries the time.
    /// </summary>
    public SampleBatch? Take(long now)
    {
        var elapsed = (int)Math.Clamp(now - _lastBatchTime, 0, TimeSpan.MillisecondsPerMinute);
        _table.Decay(elapsed);
        _lastBatchTime = now;
        var samples = _sample.Take();
        var budget = SampleBudgetPerSecond * Math.Clamp(elapsed / 1000f, 0.1f, 1);
        var headroom = MathF.Sqrt(budget / Math.Max(1, samples.Length));
        _steadyShare = Math.Clamp(_steadyShare * Math.Min(2, headroom), LeastSteadyShare, 1);

        _quietAt = samples.Length > 0 ? now + (1000 * QuietSeconds) : _quietAt;
        var sampleBatch = now < _quietAt ? new SampleBatch(now, samples, _isScaled) : null;
        _isScaled = false;
        return sampleBatch;
    }

    private void Count(in Flow flow, SamplingDraw draw)
    {
        if (IgnoredTraffic.AnyMatches(_ignored, flow))
        {
            return;
        }

        var trafficClass = TrafficClasses.Of(flow);
        CountTo(Prefix.Host(flow.Destination), flow, trafficClass, draw, tracksSessions: true);
        CountFrom(Prefix.Host(flow.Source), flow, trafficClass, draw);
        CountTo(GroupAssignment.RegionOf(flow.Destination), flow, trafficClass, draw, tracksSessions: false);
        CountFrom(GroupAssignment.RegionOf(flow.Source), flow, trafficClass, draw);
        if (_limitedNetworks?.NarrowestAround(flow.Destination) is { } to)
        {
            CountTo(to, flow, trafficClass, draw, tracksSessions: true);
        }

        if (_limitedNetworks?.NarrowestAround(flow.Source) is { } from)
        {
            CountFrom(from, flow, trafficClass, draw);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountTo(
        in Prefix target, in Flow flow, TrafficClass trafficClass, SamplingDraw draw, bool tracksSessions)
    {
        var key = TargetLoadTable.KeyOf(target);
        var load = _table.Add(TargetLoadTable.KeyOf(key, (int)trafficClass), draw.CountedLoad);
        var tracking = _table.SumOf(TargetLoadTable.KeyOf(key, TrackingKind));
        var least = Math.Clamp(FewestPackets * flow.Sampling * _perPacket, TrackedShare, TrackedSessionShare);
        var isBusy = trafficClass is TrafficClass.Session or TrafficClass.Ack
            ? tracksSessions && load.Sum >= TrackedSessionShare
            : load.Sum >= least;
        if (isBusy && tracking < 1)
        {
            _table.Add(TargetLoadTable.KeyOf(key, TrackingKind), 1 - tracking);
        }

        if (isBusy || tracking > LeastTrackingLevel)
        {
            _sample.Offer(flow, target, isFromTarget: false, ProbabilityOf(draw, load), draw.RandomValue, draw.Weight);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountFrom(in Prefix source, in Flow flow, TrafficClass trafficClass, SamplingDraw draw)
    {
        var key = TargetLoadTable.KeyOf(source);
        if (_table.SumOf(TargetLoadTable.KeyOf(key, TrackingKind)) > LeastTrackingLevel)
        {
            var load = _table.Add(TargetLoadTable.KeyOf(key, ~(int)trafficClass), draw.CountedLoad);
            _sample.Offer(flow, source, isFromTarget: true, ProbabilityOf(draw, load), draw.RandomValue, draw.Weight);
        }
        else if (source.IsHost && draw.Load >= TrackedShare && flow.Packets >= LargeFlowPackets * flow.Sampling)
        {
            // A large flow may be exported before its other direction. Keep it, to show later that the other is
            // harmless.
            _sample.Offer(flow, source, isFromTarget: true, probability: 1, draw.RandomValue, draw.Weight);
        }
    }

    /// <summary>
    /// A traffic class at or above the limit yields a fixed number of samples, and a weaker one fewer. The probability
    /// is constant between batches, so a minute of records that arrive at once is sampled evenly.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float ProbabilityOf(SamplingDraw draw, TargetLoad load)
    {
        var share = float.MaxNative(_steadyShare, load.Change * load.Change);
        var probability = share * draw.Load / (SamplingThreshold * float.MaxNative(1, load.AtLastBatch));

        // It cannot exceed the probability that the record was counted.
        return draw.CountedLoad > draw.Load ? float.MinNative(probability, draw.Load / draw.CountedLoad) : probability;
    }

    /// <param name="RandomValue">
    /// A random number in [0, 1). It decides whether the record is counted and whether it is sampled.
    /// </param>
    private readonly record struct SamplingDraw(float RandomValue, float Load, float CountedLoad, float Weight);
}
