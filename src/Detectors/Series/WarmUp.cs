using Anomaly.Detectors.Snapshots;

namespace Anomaly.Detectors.Series;

/// <summary>Bins that are ready to be judged.</summary>
/// <param name="Training">The bins to train on first; null except once, when the warm-up ends.</param>
public sealed record ReadyBins(BinSketch[]? Training, BinSketch[] Bins);

/// <summary>Holds back the first bins until the models can be trained, so an attack among them is found too.</summary>
public sealed class WarmUp(int binsToTrainOn) : IPersistent
{
    private const int MostStrayFlows = 10;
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

    private void Hold(BinSketch bin)
    {
        if (_completeBins < binsToTrainOn && _held.Count > 0 && bin.Start - _held[^1].End > LongestGap)
        {
            DisownStrays();
        }

        _held.Add(bin);
        _completeBins += bin.IsComplete ? 1 : 0;

        // A connection that began weeks before the log did must not fill the memory with its lead-in.
        if (_completeBins < binsToTrainOn && _held.Count - _completeBins > binsToTrainOn)
        {
            _held.RemoveAt(_held.FindIndex(held => !held.IsComplete));
        }
    }

    /// <summary>A few records long before the rest have a wrong clock, and say nothing about the link.</summary>
    private void DisownStrays()
    {
        if (_held.TrueForAll(bin => bin.Sample.Length <= MostStrayFlows))
        {
            BinSketch[] strays = [.. _held.Select(bin => bin with { IsComplete = false })];
            _held.Clear();
            _held.AddRange(strays);
            _completeBins = 0;
        }
    }
}
