using System.Runtime.InteropServices;
using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.HostGroups;

/// <summary>One group's baselines: each a moving average over about an hour, in bounded memory.</summary>
/// <remarks>
/// In the first hour a baseline is the plain mean of the bins so far, and then an exponential moving average. A key
/// that is absent from a bin had no traffic in it. Its baseline is decayed when it is read, which avoids a pass over
/// all keys in every bin.
/// </remarks>
internal sealed class BaselineTable(BinWidth width) : IPersistent
{
    /// <summary>About a million over all groups: 200,000 busy hosts, with five baselines each.</summary>
    public const int Capacity = 16_384;

    /// <summary>A baseline that has decayed below this many packets per bin is removed.</summary>
    private const double FewestPackets = 0.5;

    private readonly BaselineHashTable _levels = new();
    private readonly int _binsRemembered = Math.Max(12, width.BinsIn(TimeSpan.FromHours(1)));

    /// <summary>The logarithm of the cumulative decay factor since the first bin.</summary>
    private double _logRetention;

    public int Count => _levels.Count;

    public long BinsLearned { get; private set; }

    /// <summary>The weight of the bin that is being learned.</summary>
    public double LearningRate => 1.0 / Math.Min(BinsLearned + 1, _binsRemembered);

    public IEnumerable<(BaselineKey Key, Volume Usual)> All => _levels.All.Select(each => (each.Key, Decayed(each)));

    private double NextLogRetention => BinsLearned == 0 ? 0 : _logRetention + Math.Log(1 - LearningRate);

    public Volume this[in BaselineKey key] => Decayed(_levels.Find(key));

    public int CountHosts() => _levels.All
        .Where(level => level.Key is { View: GroupView.ToHosts, Target.IsHost: true })
        .DistinctBy(level => level.Key.Target.First)
        .Count();

    public void Prefetch(in BaselineKey key) => _levels.Prefetch(key);

    /// <summary>Updates the baselines with one bin. Keys that are not among the updates had no traffic.</summary>
    public void Learn(List<BaselineUpdate> updates)
    {
        var (rate, next) = (LearningRate, NextLogRetention);
        foreach (ref readonly var update in CollectionsMarshal.AsSpan(updates))
        {
            var weight = rate * update.RateFactor;
            var usual = (update.Rise.Baseline * (1 - weight)) + (update.Rise.Now.Volume * weight);
            _levels.Set(BaselineEntry.Of(update.Key, usual, next));
        }

        (_logRetention, BinsLearned) = (next, BinsLearned + 1);
        if (_levels.Count > Capacity)
        {
            double[] packets = [.. _levels.All.Select(level => Decayed(level).Packets).Order()];
            EvictBelow(Math.BitIncrement(packets[^(Capacity * 3 / 4)]));
        }
        else if (BinsLearned % _binsRemembered == 0)
        {
            EvictBelow(FewestPackets);
        }
    }

    /// <summary>Imports baselines that were learned elsewhere.</summary>
    public void Import(IEnumerable<(BaselineKey Key, Volume Usual)> baselines, long binsLearned)
    {
        BinsLearned = binsLearned;
        foreach (var (key, usual) in baselines)
        {
            _levels.Set(BaselineEntry.Of(key, usual, _logRetention));
        }
    }

    public void Persist(IArchive archive)
    {
        (BinsLearned, _logRetention) = archive.Keep("progress", (BinsLearned, _logRetention));
        foreach (var entry in archive.Keep("levels", _levels.All.ToArray()))
        {
            _levels.Set(entry);
        }
    }

    private Volume Decayed(in BaselineEntry level)
    {
        var volume = new Volume(level.Flows, level.Packets, level.Bytes);
        return level.Flows == 0 || level.LogRetention == _logRetention
            ? volume
            : volume * Math.Exp(_logRetention - level.LogRetention);
    }

    private void EvictBelow(double packets) => _levels.KeepOnly(level => Decayed(level).Packets >= packets);
}

/// <summary>The update of one baseline by one bin.</summary>
/// <param name="RateFactor">A factor on the normal learning rate; zero leaves the baseline unchanged.</param>
internal record struct BaselineUpdate(BaselineKey Key, RiseOverBaseline Rise, double RateFactor);
