namespace Anomaly.Ingest;

/// <summary>
/// Follows the sequence numbers of one stream. Exporters differ in what they count, so every known numbering is tried,
/// and the loss is taken from the one that matched most often.
/// </summary>
internal sealed class SequenceTracker(ExportProtocol protocol)
{
    /// <summary>In milliseconds. An uptime that falls by more is a restart.</summary>
    private const int MaxDelay = 60_000;

    private readonly SequenceGapCounter[] _counters =
        Array.ConvertAll(SequenceNumbering.CandidatesFor(protocol), numbering => new SequenceGapCounter(numbering));

    private long _datagrams;
    private uint? _uptime;

    public void CountDuplicate() => _datagrams++;

    /// <param name="records">Null when not all of them could be counted.</param>
    public void Observe(uint sequence, uint? uptime, RecordCounts? records)
    {
        var hasRestarted = (int?)(uptime - _uptime) < -MaxDelay;
        _uptime = uptime;
        _datagrams++;
        foreach (var counter in _counters)
        {
            if (hasRestarted)
            {
                counter.Restart();
            }

            counter.Observe(sequence, records);
        }
    }

    public ExporterReport AddTo(ExporterReport report)
    {
        // The first counter follows the protocol specification. A few random matches must not replace it.
        var best = _counters.Aggregate(
            (leader, counter) => counter.MostlyMatches && counter.Matches > leader.Matches ? counter : leader);
        return report with
        {
            Datagrams = report.Datagrams + _datagrams,
            SequenceGaps = report.SequenceGaps + best.Gaps,
            LostDatagrams = report.LostDatagrams + (best.Numbering.CountsDatagrams ? best.Lost : 0),
            LostRecords = report.LostRecords + (best.Numbering.CountsDatagrams ? 0 : best.Lost),
        };
    }
}
