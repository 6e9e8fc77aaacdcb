using System.Runtime.InteropServices;
using Anomaly.Core;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Statistics;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Series;

/// <summary>
/// The learned level of each target and shape: a moving average over about an hour, in bounded memory.
/// </summary>
internal sealed class UsualTraffic(BinWidth width) : IPersistent
{
    public const int Capacity = 32_768;

    private const int FewestTrainingBins = 5;
    private const double TrainingQuantile = 0.25;

    // A ramp is caught between these factors until it is a flood. A change that is far larger is no ramp.
    private const double LeastCreep = 1.4;
    private const double MostCreep = 2.5;
    private const double CreepSignificance = 2;
    private const double CreepSlowdown = 12;

    private readonly Dictionary<TrafficKey, Level> _levels = [];
    private readonly double _learningRate = 1.0 / Math.Max(12, width.BinsIn(TimeSpan.FromHours(1)));
    private long _step;
    private int _binsKnown;
    private double _linkFlows;

    /// <summary>False while too little was seen to say what is usual; every level is then near zero.</summary>
    public bool IsKnown => _binsKnown >= FewestTrainingBins;

    public int Count => _levels.Count;

    public Volume this[TrafficKey key] => _levels.TryGetValue(key, out var level) ? Faded(level) : default;

    /// <summary>Starts each level at its lower quartile, so that an attack in most bins is not learned.</summary>
    public void Train(IReadOnlyList<BinSketch> warmUp)
    {
        if (warmUp.Count < FewestTrainingBins)
        {
            return;
        }

        _binsKnown = warmUp.Count;
        _linkFlows = Robust.MedianOf(warmUp.Select(bin => bin.Link.Total.Flows));
        var binsByKey = new Dictionary<TrafficKey, int>();
        foreach (var bin in warmUp)
        {
            foreach (var (key, _) in bin.Targets)
            {
                if (!PlainAttacks.Includes(key, bin))
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(binsByKey, key, out _)++;
                }
            }
        }

        foreach (var (key, _) in binsByKey.Where(bins => bins.Value >= (1 - TrainingQuantile) * warmUp.Count))
        {
            Volume[] volumes = [.. warmUp.Select(bin => bin.Targets.GetValueOrDefault(key).Volume)];
            _levels[key] = new Level(Volume.QuantileOf(volumes, TrainingQuantile), _step);
        }
    }

    /// <param name="lesson">
    /// What to learn of a key, given its tally and its level. The level itself teaches nothing.
    /// </param>
    public void Learn(BinSketch bin, Func<TrafficKey, Tally, Volume, Volume> lesson)
    {
        if (!bin.IsComplete || !IsKnown)
        {
            return;
        }

        foreach (var (key, tally) in bin.Targets)
        {
            var usual = this[key];
            var rate = IsCreeping(key, new Rise(tally, usual), bin) ? _learningRate / CreepSlowdown : _learningRate;
            _levels[key] = new Level((usual * (1 - rate)) + (lesson(key, tally, usual) * rate), _step + 1);
        }

        _linkFlows = double.Lerp(_linkFlows, bin.Link.Usual.Flows, _learningRate);
        _step++;
        if (_levels.Count > Capacity)
        {
            ForgetQuietestHalf();
        }
    }

    public void Persist(IArchive archive)
    {
        archive.KeepAll("levels", _levels);
        (_step, _binsKnown, _linkFlows) = archive.Keep("progress", (_step, _binsKnown, _linkFlows));
    }

    /// <summary>Whether one shape grows on its own: faster than the link, and than its target's sessions.</summary>
    private bool IsCreeping(TrafficKey key, Rise rise, BinSketch bin)
    {
        if (key.Shape == Shape.Session || rise.Factor < LeastCreep || rise.Significance < CreepSignificance)
        {
            return false;
        }

        var sessions = key with { Shape = Shape.Session };
        var sessionGrowth = bin.Targets.GetValueOrDefault(sessions).Flows / Math.Max(1, this[sessions].Flows);
        var growth = Math.Max(1, Math.Max(sessionGrowth, bin.Link.Usual.Flows / _linkFlows));
        return rise.Factor / growth is >= LeastCreep and <= MostCreep;
    }

    /// <summary>A key that was absent had no traffic. Fading it when it is read spares a pass over all keys.</summary>
    private Volume Faded(Level level) =>
        level.Step == _step ? level.Volume : level.Volume * Math.Pow(1 - _learningRate, _step - level.Step);

    private void ForgetQuietestHalf()
    {
        var quietestFirst = _levels.OrderBy(entry => Faded(entry.Value).Packets).Select(entry => entry.Key).ToArray();
        foreach (var key in quietestFirst.AsSpan(..^(Capacity / 2)))
        {
            _levels.Remove(key);
        }
    }

    private readonly record struct Level(Volume Volume, long Step);
}
