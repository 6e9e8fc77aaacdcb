using System.Runtime.InteropServices;

namespace Anomaly.Ingest;

/// <summary>
/// A bounded table with an entry for each flow that was reported recently. It keeps two generations, and drops the
/// older one when the newer is full.
/// </summary>
internal sealed class RecentFlowTable<T>(int generationSize)
    where T : struct
{
    private Dictionary<ulong, T> _recent = [];
    private Dictionary<ulong, T> _older = [];

    /// <summary>The flow's entry, blank if it is new. Valid until the next call.</summary>
    public ref T Find(ulong key)
    {
        if (_recent.Count == generationSize)
        {
            (_recent, _older) = (_older, _recent);
            _recent.Clear();
        }

        ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(_recent, key, out var isRecent);
        if (!isRecent)
        {
            _older.Remove(key, out entry);
        }

        return ref entry;
    }

    /// <summary>Removes the entry that <see cref="Find"/> has just returned.</summary>
    public void Remove(ulong key) => _recent.Remove(key);

    public void Clear()
    {
        _recent.Clear();
        _older.Clear();
    }
}
