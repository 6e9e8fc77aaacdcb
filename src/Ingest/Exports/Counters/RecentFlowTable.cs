using System.Runtime.InteropServices;

namespace Anomaly.Ingest;

/// <summary>
/// A table with an entry for each flow that one sender reported recently. It keeps two generations, and drops the
/// older one when its pool asks for room.
/// </summary>
internal sealed class RecentFlowTable<T>(RecentFlowPool<T> pool)
    where T : struct
{
    private Dictionary<ulong, T> _recent = [];
    private Dictionary<ulong, T> _older = [];

    /// <summary>The most entries that the newer generation has held. Removing an entry frees no memory.</summary>
    public int RecentSize { get; private set; }

    public int OlderSize { get; private set; }

    /// <summary>The flow's entry, blank if it is new. Valid until the next call to a table of the same pool.</summary>
    public ref T Find(ulong key)
    {
        if (pool.IsFull)
        {
            pool.MakeRoom();
        }

        ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(_recent, key, out var isRecent);
        if (!isRecent)
        {
            _older.Remove(key, out entry);
            if (_recent.Count > RecentSize)
            {
                RecentSize++;
                pool.CountEntry();
            }
        }

        return ref entry;
    }

    /// <summary>Removes the entry that <see cref="Find"/> has just returned.</summary>
    public void Remove(ulong key) => _recent.Remove(key);

    public void StartGeneration()
    {
        (_recent, _older) = (_older, _recent);
        (RecentSize, OlderSize) = (0, RecentSize);
        _recent.Clear();

        // The memory is reused, unless the sender's share has become much smaller.
        if (_recent.Capacity > 4 * OlderSize)
        {
            _recent.TrimExcess();
        }
    }

    public void DropOlder()
    {
        (_older, OlderSize) = ([], 0);
        _recent.TrimExcess();
    }
}
