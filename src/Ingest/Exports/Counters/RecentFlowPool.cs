namespace Anomaly.Ingest;

/// <summary>Bounds the flow tables of all senders together. The biggest table gives way.</summary>
/// <param name="generationSize">The entries in all newer generations. The older ones may hold twice as many.</param>
internal sealed class RecentFlowPool<T>(int generationSize)
    where T : struct
{
    private readonly HashSet<RecentFlowTable<T>> _tables = [];
    private int _recentSize;
    private int _olderSize;

    public bool IsFull => _recentSize >= generationSize;

    public RecentFlowTable<T> AddTable()
    {
        var table = new RecentFlowTable<T>(this);
        _tables.Add(table);
        return table;
    }

    public void RemoveTable(RecentFlowTable<T> table)
    {
        _tables.Remove(table);
        _recentSize -= table.RecentSize;
        _olderSize -= table.OlderSize;
    }

    public void CountEntry() => _recentSize++;

    public void MakeRoom()
    {
        var biggest = _tables.MaxBy(table => table.RecentSize)!;
        _recentSize -= biggest.RecentSize;
        _olderSize += biggest.RecentSize - biggest.OlderSize;
        biggest.StartGeneration();
        while (_olderSize > 2 * generationSize)
        {
            biggest = _tables.MaxBy(table => table.OlderSize)!;
            _olderSize -= biggest.OlderSize;
            biggest.DropOlder();
        }
    }
}
