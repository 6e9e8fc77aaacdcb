using System.Runtime.CompilerServices;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.HostGroups;

/// <summary>One baseline, in memory and in snapshots.</summary>
/// <param name="LogRetention">The table's cumulative log decay when this entry was last updated.</param>
internal record struct BaselineEntry(BaselineKey Key, float Flows, float Packets, float Bytes, double LogRetention)
{
    public static BaselineEntry Of(in BaselineKey key, Volume usual, double logRetention) =>
        new(key, (float)usual.Flows, (float)usual.Packets, (float)usual.Bytes, logRetention);
}

/// <summary>
/// An open-addressing hash table of baselines. Each is read once per bin, so it is never in the CPU cache. Unlike with
/// a dictionary, its position is known in advance and can be prefetched.
/// </summary>
internal sealed class BaselineHashTable
{
    private Slot[] _slots = new Slot[16];

    public int Count { get; private set; }

    public IEnumerable<BaselineEntry> All => _slots.Where(slot => slot.IsUsed).Select(slot => slot.Entry);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(in BaselineKey key) => CpuPrefetch.At(ref _slots[FirstIndexOf(key)]);

    /// <summary>An entry of zeros if there is none.</summary>
    public ref readonly BaselineEntry Find(in BaselineKey key) => ref SlotOf(key).Entry;

    public void Set(in BaselineEntry entry)
    {
        if (4 * Count >= 3 * _slots.Length)
        {
            Rebuild([.. All], 2 * _slots.Length);
        }

        ref var slot = ref SlotOf(entry.Key);
        Count += slot.IsUsed ? 0 : 1;
        (slot.Entry, slot.IsUsed) = (entry, true);
    }

    public void KeepOnly(Func<BaselineEntry, bool> isKept) => Rebuild([.. All.Where(isKept)], _slots.Length);

    private void Rebuild(BaselineEntry[] entries, int slots)
    {
        (_slots, Count) = (new Slot[slots], 0);
        Array.ForEach(entries, entry => Set(entry));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstIndexOf(in BaselineKey key)
    {
        var kind = ((ulong)key.Target.Length << 16) | ((ulong)key.Class << 8) | (ulong)key.View;
        return (int)key.Target.First.Hash(kind) & (_slots.Length - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ref Slot SlotOf(in BaselineKey key)
    {
        var place = FirstIndexOf(key);
        while (_slots[place].IsUsed && !_slots[place].Entry.Key.Equals(key))
        {
            place = (place + 1) & (_slots.Length - 1);
        }

        return ref _slots[place];
    }

    private struct Slot
    {
        public BaselineEntry Entry;
        public bool IsUsed;
    }
}
