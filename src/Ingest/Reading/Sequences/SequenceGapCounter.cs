namespace Anomaly.Ingest;

/// <summary>Finds the gaps in sequence numbers that follow one numbering. Differences are modulo 2^32.</summary>
/// <remarks>
/// Each datagram gives the next expected number. A jump ahead opens a gap and counts as loss. A late datagram that
/// falls into one of the latest 32 gaps shrinks or splits it. A jump of more than 2^24 ahead, or of more than 256
/// datagrams or 8,192 records back, is a restart of the exporter and counts no loss.
/// </remarks>
internal sealed class SequenceGapCounter(SequenceNumbering numbering)
{
    /// <summary>How many of the latest gaps a late datagram can still fill.</summary>
    public const int MaxOpenGaps = 32;

    /// <summary>A longer jump ahead is a restart.</summary>
    public const int MaxJump = 1 << 24;

    private readonly int _maxStepBack = numbering.CountsDatagrams ? 256 : 8192;
    private readonly List<(uint First, uint Length)> _openGaps = [];
    private long _misses;
    private uint? _next;
    private uint? _nextBeforeRestart;

    public SequenceNumbering Numbering => numbering;

    /// <summary>How many datagrams had exactly the expected sequence number.</summary>
    public long Matches { get; private set; }

    public bool MostlyMatches => Matches > _misses;

    public long Gaps { get; private set; }

    public long Lost { get; private set; }

    public void Observe(uint sequence, RecordCounts? records)
    {
        if (numbering.LengthOf(records) is not { } length)
        {
            _next = null;
            return;
        }

        var first = numbering.IncludesCurrent ? sequence - length : sequence;
        if (_next is { } next && first != next)
        {
            _misses++;
            ObserveUnexpected(first, length, next);
            return;
        }

        Matches += _next is null ? 0 : 1;
        _next = first + length;
    }

    public void Restart()
    {
        _openGaps.Clear();
        _next = null;
    }

    private void ObserveUnexpected(uint first, uint length, uint next)
    {
        var ahead = (int)(first - next);
        if (ahead < 0 && TryFill(first, length))
        {
            return;
        }

        if (first == _nextBeforeRestart)
        {
            // What looked like a restart was one stray datagram.
            _nextBeforeRestart = null;
        }
        else if (ahead > MaxJump || ahead < -_maxStepBack)
        {
            Restart();
            _nextBeforeRestart = next;
        }
        else if (ahead > 0)
        {
            Open(next, (uint)ahead);
        }
        else if (ahead + length <= 0)
        {
            // A duplicate, or older than the first that was seen.
            return;
        }

        _next = first + length;
    }

    private bool TryFill(uint first, uint length)
    {
        for (var index = 0; index < _openGaps.Count; index++)
        {
            var gap = _openGaps[index];
            var before = first - gap.First;
            if (before < gap.Length && length > 0)
            {
                _openGaps.RemoveAt(index);
                Gaps--;
                Lost -= gap.Length;
                Open(gap.First, before);
                Open(first + length, gap.Length - Math.Min(gap.Length, before + length));
                return true;
            }
        }

        return false;
    }

    private void Open(uint first, uint length)
    {
        if (length == 0)
        {
            return;
        }

        if (_openGaps.Count == MaxOpenGaps)
        {
            _openGaps.RemoveAt(0);
        }

        _openGaps.Add((first, length));
        Gaps++;
        Lost += length;
    }
}
