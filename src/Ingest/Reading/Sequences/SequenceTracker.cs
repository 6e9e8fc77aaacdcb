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

    private readonly RecentDatagrams _recent = new();
    private long _datagrams;
    private uint? _uptime;

    /// <summary>Counts the datagram if it is a copy of a recent one. Any other must be observed.</summary>
    public bool IsDuplicate(ReadOnlySpan<byte> datagram, long arrival)
    {
        var isDuplicate = !_recent.TryAdd(datagram, arrival);
        _datagrams += isDuplicate ? 1 : 0;
        return isDuplicate;
    }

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
