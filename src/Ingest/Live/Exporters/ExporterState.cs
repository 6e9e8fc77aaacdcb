using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest.Live;

/// <summary>The counters and the clock skew of one exporter. Times are milliseconds.</summary>
internal sealed class ExporterState(Address address)
{
    private const long RateWindow = 5000;
    private const long LongestWindow = 10 * TimeSpan.MillisecondsPerMinute;

    /// <summary>Longer than the usual interval between options records, which some problems are found in.</summary>
    private const long ProblemLifetime = 30 * TimeSpan.MillisecondsPerMinute;

    private readonly SortedDictionary<string, (string Description, long Time)> _problems = new(StringComparer.Ordinal);
    private readonly ClockSkewTracker _ownClock = new();
    private (long Time, long Records)? _rateStart;
    private long _recordsBeforeLatestDatagram;
    private long? _lastRecordBeforeLatestDatagram;
    private long _longestSince;
    private long _longest;
    private long _longestBefore;

    public Address Address => address;

    /// <summary>The clock that dates the latest datagram. For sFlow it is the collector's clock.</summary>
    public ClockSkewTracker Clock { get; private set; } = LocalClock;

    public ExportProtocol Protocol { get; private set; }

    public Address Sender { get; private set; }

    public long LastReceived { get; private set; }

    public long FirstReceived { get; private set; }

    /// <summary>When its latest record arrived; null before the first. Derived, so it costs nothing per flow.</summary>
    public long? LastRecord => Records > _recordsBeforeLatestDatagram ? LastReceived : _lastRecordBeforeLatestDatagram;

    public bool HadRecordsAtTick { get; private set; }

    public long Datagrams { get; private set; }

    public long Records { get; private set; }

    public double RecordsPerSecond { get; private set; }

    public long NotAtBorder { get; set; }

    public long Duplicates { get; set; }

    public long Misdated { get; set; }

    /// <summary>The sampling rate of the latest record; zero before the first.</summary>
    public uint Sampling { get; private set; }

    /// <summary>The longest record duration in the last 10 to 20 minutes.</summary>
    public long LongestRecord => Math.Max(_longest, _longestBefore);

    public IEnumerable<ExporterProblem> Problems => _problems
        .Where(problem => LastReceived - problem.Value.Time < ProblemLifetime)
        .Select(problem => new ExporterProblem(problem.Key, problem.Value.Description));

    private static ClockSkewTracker LocalClock { get; } = new();

    public void RecordProblem(string kind, string description) => _problems[kind] = (description, LastReceived);

    public void RecordDatagram(in ExportHeader header, Address sender, long arrival)
    {
        (_lastRecordBeforeLatestDatagram, _recordsBeforeLatestDatagram) = (LastRecord, Records);
        FirstReceived = Datagrams == 0 ? arrival : FirstReceived;
        (Protocol, Sender, LastReceived) = (header.Protocol, sender, arrival);
        Datagrams++;
        _rateStart ??= (arrival, 0);
        Clock = header.Time is null ? LocalClock : _ownClock;
        if (header.Time is { } time)
        {
            _ownClock.Observe(time, arrival);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Count(in Flow flow, int records)
    {
        Records += records;
        Sampling = flow.Sampling;
        _longest = Math.Max(_longest, flow.End - flow.Start);
    }

    public void Tick(long now)
    {
        HadRecordsAtTick = Records > 0;
        if (_rateStart is var (since, before) && Math.Abs(now - since) >= RateWindow)
        {
            RecordsPerSecond = (Records - before) * 1000.0 / Math.Abs(now - since);
            _rateStart = (now, Records);
        }

        if (Math.Abs(now - _longestSince) >= LongestWindow)
        {
            (_longestBefore, _longest, _longestSince) = (_longest, 0, now);
        }
    }
}
