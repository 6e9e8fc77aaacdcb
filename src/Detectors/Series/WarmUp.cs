using Anomaly.Detectors.Snapshots;

namespace Anomaly.Detectors.Series;

/// <summary>Bins that are ready to be evaluated.</summary>
/// <param name="Training">The bins to train on first; null except once, when the warm-up ends.</param>
public sealed record ReadyBins(BinSketch[]? Training, BinSketch[] Bins);

/// <summary>Holds back the first bins until the models can be trained, so an attack among them is found too.</summary>
public sealed class WarmUp(int binsToTrainOn) : IPersistent
{
    private const int MaxFlowsInEarlyBin = 10;
    private const long LongestGap = TimeSpan.MillisecondsPerDay;

    private readonly List<BinSketch> _held = [];
    private int _completeBins;
    private bool _isOver;

    public int BinsLeft => _isOver ? 0 : binsToTrainOn - _completeBins;

    public ReadyBins Pass(BinSketch[] bins, bool inputEnded)
    {
        if (_isOver)
        {
            return new ReadyBins(Training: null, bins);
        }

        foreach (var bin in bins)
        {
            Hold(bin);
        }

        _isOver = _completeBins >= binsToTrainOn || inputEnded;
        if (!_isOver)
        {
            return new ReadyBins(Training: null, []);
        }

        var ready = new ReadyBins([.. _held.Where(bin => bin.IsComplete).Take(binsToTrainOn)], [.. _held]);
        _held.Clear();
        return ready;
    }

    public void Persist(IArchive archive)
    {
        archive.KeepApart("held", _held, BinSketch.Empty);
        (_completeBins, _isOver) = archive.Keep("progress", (_completeBins, _isOver));
    }

    /// <summary>Replaces each held bin. Used to migrate old snapshots.</summary>
    internal void Replace(Func<BinSketch, BinSketch> replace)
    {
        for (var index = 0; index < _held.Count; index++)
        {
            _held[index] = replace(_held[index]);
        }
    }

    private void Hold(BinSketch bin)
    {
        if (_completeBins < binsToTrainOn && _held.Count > 0 && bin.Start - _held[^1].End > LongestGap)
        {
            MarkEarlyBinsIncomplete();
        }

        // Only the latest baselines are of use, and they are large.
        if (_completeBins < binsToTrainOn && _held is [.., { Groups.Baselines: not null } previous])
        {
            _held[^1] = previous with { Groups = previous.Groups with { Baselines = null } };
        }

        _held.Add(bin);
        _completeBins += bin.IsComplete ? 1 : 0;

        // A connection that began weeks before the log creates many incomplete bins, which must not fill the memory.
        if (_completeBins < binsToTrainOn && _held.Count - _completeBins > binsToTrainOn)
        {
            _held.RemoveAt(_held.FindIndex(held => !held.IsComplete));
        }
    }

    /// <summary>
    /// A few records long before all others have wrong timestamps, so their bins are not used for training.
    /// </summary>
    private void MarkEarlyBinsIncomplete()
    {
        if (_held.TrueForAll(bin => bin.Sample.Length <= MaxFlowsInEarlyBin))
        {
            BinSketch[] earlyBins = [.. _held.Select(bin => bin with { IsComplete = false })];
            _held.Clear();
            _held.AddRange(earlyBins);
            _completeBins = 0;
        }
    }
}
