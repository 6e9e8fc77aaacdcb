using System.Runtime.CompilerServices;
using Anomaly.Core;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Alarms;

/// <summary>
/// Counts the arriving records towards their targets, in fixed memory, and samples the records to and from the targets
/// that come anywhere near a limit. A bin's own sample would miss a flood that is a tiny part of a huge link.
/// </summary>
public sealed class Lookout
{

    /// <summary>
    /// Of the lowest limit. So low, because a flood may be shared among nodes, or be above a learned level.
    /// </summary>
    private const float WatchedShare = 1f / 32;

    /// <summary>
    /// Nearly all traffic is sessions, so those are watched only when they are much nearer to a limit.
    /// </summary>
    private const float WatchedSessionShare = 1f / 4;

    /// <summary>At 1:1000 a single sampled packet is nearly a watched load, and says nothing.</summary>
    private const float FewestPackets = 3;

    /// <summary>A target's watch is a load of its own, which is topped up to 1 and fades to this in 10 s.</summary>
    private const float LeastWatch = 0.007f;

    private const int WatchKind = 64;
    private const float SamplesPerSecond = 500;

    /// <summary>
    /// A lighter record is counted as this heavy, but only by so much less a chance. The least load that is watched is
    /// still 31 such records, and most records of an unsampled link cost no more than a draw.
    /// </summary>
    private const float LightestLoad = 1 / (SamplesPerSecond * LoadTable.FadingSeconds);

    /// <summary>With more than this in a glance, traffic that has been steady is sampled ever more thinly.</summary>
    private const float EnoughGlimpses = 128;

    /// <summary>On such a link, that lightest load grows by up to this factor.</summary>
    private const float MostCoarseness = 4;

    private const float LeastSteadyShare = 1f / 32;

    private readonly LoadTable _table = new();
    private readonly GlimpseSample _sample = new();
    private readonly IgnoredTraffic[] _ignored;
    private readonly NetworkSet? _limitedNetworks;
    private readonly float _perPacket;
    private readonly float _perByte;
    private readonly float _perFlow;
    private long _lastGlance;
    private ulong _draws;
    private float _steadyShare = 1;
    private bool _isScaled;

    public Lookout(DetectionSettings settings)
    {
        var limits = new LimitTable([.. RateLimit.Defaults, .. settings.Limits]);
        _ignored = [.. settings.Ignored];
        _limitedNetworks = limits.Networks.Length > 0 ? new NetworkSet(limits.Networks) : null;

        // So a cell that is fed at the lowest limit settles at 1.
        _perPacket = (float)(1 / (LoadTable.FadingSeconds * limits.Lowest(LimitUnit.Packets)));
        _perByte = (float)(8 / (LoadTable.FadingSeconds * limits.Lowest(LimitUnit.Bits)));
        _perFlow = (float)(1 / (LoadTable.FadingSeconds * limits.Lowest(LimitUnit.Flows)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(FlowBatch batch)
    {
        _isScaled |= batch.Weight > 1;
        var weight = (float)batch.Weight;
        var lightest = LightestLoad * Math.Min(MostCoarseness, 1 / _steadyShare);
        foreach (ref readonly var flow in batch.Flows)
        {
            var packets = float.MaxNative(flow.Packets, flow.Sampling);
            var load = weight * float.MaxNative(float.MaxNative(packets * _perPacket, flow.Bytes * _perByte), _perFlow);
            var draw = (int)(StableHash.Combine(0, ++_draws) >> 40) * (1f / (1 << 24));
            if (draw * lightest < load)
            {
                Count(flow, new Lot(draw, load, float.MaxNative(load, lightest), weight));
            }
        }
    }

    /// <summary>Null when no target is busy.</summary>
    public Glance? Take(long now)
    {
        _table.PassTime((int)Math.Clamp(now - _lastGlance, 0, TimeSpan.MillisecondsPerMinute));
        _lastGlance = now;

        var glimpses = _sample.Take();
        var room = MathF.Sqrt(EnoughGlimpses / Math.Max(1, glimpses.Length));
        _steadyShare = Math.Clamp(_steadyShare * Math.Min(2, room), LeastSteadyShare, 1);
        var glance = glimpses.Length > 0 ? new Glance(now, glimpses, _isScaled) : null;
        _isScaled = false;
        return glance;
    }

    private void Count(in Flow flow, Lot lot)
    {
        if (IgnoredTraffic.AnyMatches(_ignored, flow))
        {
            return;
        }

        var shape = Shapes.Of(flow);
        CountTo(Prefix.Host(flow.Destination), flow, shape, lot, watchesSessions: true);
        CountFrom(Prefix.Host(flow.Source), flow, shape, lot);
        CountTo(TrafficKey.BlockOf(flow.Destination), flow, shape, lot, watchesSessions: false);
        CountFrom(TrafficKey.BlockOf(flow.Source), flow, shape, lot);
        if (_limitedNetworks?.NarrowestAround(flow.Destination) is { } to)
        {
            CountTo(to, flow, shape, lot, watchesSessions: true);
        }

        if (_limitedNetworks?.NarrowestAround(flow.Source) is { } from)
        {
            CountFrom(from, flow, shape, lot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountTo(in Prefix target, in Flow flow, Shape shape, Lot lot, bool watchesSessions)
    {
        var key = LoadTable.KeyOf(target);
        var load = _table.Add(LoadTable.KeyOf(key, (int)shape), lot.CountedLoad);
        var watch = _table.SumOf(LoadTable.KeyOf(key, WatchKind));
        var least = Math.Clamp(FewestPackets * flow.Sampling * _perPacket, WatchedShare, WatchedSessionShare);
        var isBusy = shape is Shape.Session or Shape.Ack
            ? watchesSessions && load.Sum >= WatchedSessionShare
            : load.Sum >= least;
        if (isBusy && watch < 1)
        {
            _table.Add(LoadTable.KeyOf(key, WatchKind), 1 - watch);
        }

        if (isBusy || watch > LeastWatch)
        {
            _sample.Offer(flow, target, isFromWatched: false, ChanceOf(lot, load), lot.Draw, lot.Weight);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountFrom(in Prefix source, in Flow flow, Shape shape, Lot lot)
    {
        var key = LoadTable.KeyOf(source);
        if (_table.SumOf(LoadTable.KeyOf(key, WatchKind)) > LeastWatch)
        {
            var load = _table.Add(LoadTable.KeyOf(key, ~(int)shape), lot.CountedLoad);
            _sample.Offer(flow, source, isFromWatched: true, ChanceOf(lot, load), lot.Draw, lot.Weight);
        }
    }

    /// <summary>
    /// A shape at or above the limit yields a fixed number of samples, and a weaker one fewer. The chance is steady
    /// between glances, so that a minute of records that come at once is sampled evenly.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float ChanceOf(Lot lot, Load load)
    {
        var share = float.MaxNative(_steadyShare, load.Change * load.Change);
        var chance = share * lot.Load / (LightestLoad * float.MaxNative(1, load.AtGlance));

        // It cannot exceed the chance to have been counted at all.
        return lot.CountedLoad > lot.Load ? float.MinNative(chance, lot.Load / lot.CountedLoad) : chance;
    }

    /// <param name="Draw">In [0, 1). It decides both whether the record is counted and whether it is sampled.</param>
    private readonly record struct Lot(float Draw, float Load, float CountedLoad, float Weight);
}
