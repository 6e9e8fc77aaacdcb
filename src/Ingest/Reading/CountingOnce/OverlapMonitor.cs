using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Notices that packets are reported twice, where no single record can be proved to be a copy.</summary>
/// <remarks>
/// There are two signs. A 5-tuple takes one path, so if two exporters report it in turn, both are on that path. And an
/// exporter whose records often come in identical pairs observes packets twice without saying where, or is a relay for
/// two routers. Only some of the records are looked at, because a habit shows in any sample.
/// </remarks>
internal sealed class OverlapMonitor
{
    private const int Capacity = 1 << 14;

    /// <summary>Every few seconds, it looks at this many records in a row.</summary>
    private const int RecordsPerLook = 4096;

    /// <summary>In milliseconds, like the next two.</summary>
    private const long LookInterval = 5000;

    private const long LongestTurn = 90_000;
    private const long SameTime = 500;

    /// <summary>A rerouted flow changes its exporter once, or twice if the route returns.</summary>
    private const int FewestTurns = 4;

    /// <summary>The score rises if at least a quarter of the flows come in pairs.</summary>
    private const int ScoreOfPair = 4;

    private const int ScoreToReport = 48;

    private readonly int[] _pairScores = new int[256];
    private Entry[]? _entries;
    private long _lookStarted;
    private int _looksLeft;

    /// <returns>The exporter that reports the same packets, which may be the flow's own; usually null.</returns>
    public Address? Observe(in Flow flow, long now)
    {
        if (_looksLeft == 0 && now - _lookStarted >= LookInterval)
        {
            (_lookStarted, _looksLeft) = (now, RecordsPerLook);
        }

        return _looksLeft == 0 || flow.Exporter.IsUnspecified ? null : Compare(flow);
    }

    private Address? Compare(in Flow flow)
    {
        _looksLeft--;
        _entries ??= new Entry[Capacity];
        var key = flow.TupleHash();
        ref var entry = ref _entries[key % Capacity];
        var previous = entry.Key == key && Math.Abs(flow.End - entry.End) <= LongestTurn ? entry : default;
        var isOther = previous.Key == key && previous.Exporter != flow.Exporter;
        var isSameTime =
            Math.Abs(flow.Start - previous.Start) < SameTime && Math.Abs(flow.End - previous.End) < SameTime;

        // Another exporter's clock may differ.
        var isIdentical = previous.Key == key && previous.Packets == flow.Packets && (isOther || isSameTime);
        entry = new Entry(key, flow.Exporter, flow.Start, flow.End, flow.Packets)
        {
            Turns = previous.Turns + (isOther ? 1 : 0),
            Copies = isIdentical ? previous.Copies + 1 : 0,
        };
        if (isOther && entry.Turns >= FewestTurns)
        {
            return previous.Exporter;
        }

        var comesInPairs = flow.Packets > flow.Sampling && ScorePairs(flow.Exporter, entry.Copies);
        return comesInPairs ? previous.Exporter : null;
    }

    // Longer runs of identical records are not a second observation, and count against it.
    private bool ScorePairs(Address exporter, int copies)
    {
        ref var score = ref _pairScores[exporter.Hash(0) % (ulong)_pairScores.Length];
        var change = copies switch { 0 => -1, 1 => ScoreOfPair, _ => -ScoreOfPair };
        score = Math.Clamp(score + change, 0, 2 * ScoreToReport);
        return copies == 1 && score >= ScoreToReport;
    }

    private readonly record struct Entry(ulong Key, Address Exporter, long Start, long End, long Packets)
    {
        public int Turns { get; init; }

        public int Copies { get; init; }
    }
}
