using System.Runtime.CompilerServices;

namespace Anomaly.Detectors.Summaries;

/// <summary>
/// A list of records in pooled chunks, which avoids copying on growth and load on the garbage collector.
/// </summary>
internal sealed class PooledRecordList
{
    private const int ChunkBits = 9;
    private const int ChunkSize = 1 << ChunkBits;

    /// <summary>On a small link most lists stay this short.</summary>
    private const int InitialCapacity = 8;

    /// <summary>About 230 MB.</summary>
    private const int MaxPooled = 4096;

    private static readonly Stack<GroupRecord[]> Pool = new();
    private static readonly Lock PoolLock = new();

    private readonly List<GroupRecord[]> _chunks = [];
    private GroupRecord[] _last = [];
    private int _inLast;

    public int Count { get; private set; }

    public ref GroupRecord this[int row] => ref _chunks[row >> ChunkBits][row & (ChunkSize - 1)];

    public int Chunks => _chunks.Count;

    public ReadOnlySpan<GroupRecord> Chunk(int index) =>
        index == _chunks.Count - 1 ? _last.AsSpan(0, _inLast) : _chunks[index];

    /// <returns>The slot of the new record, which holds stale values.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref GroupRecord Add()
    {
        if (_inLast == _last.Length)
        {
            Grow();
        }

        Count++;
        ref var record = ref _last[_inLast++];
        CpuPrefetch.After(ref record);
        return ref record;
    }

    /// <summary>
    /// Empties the list and returns its chunks to the pool. Only a sole owner may call this; a shared list is left to
    /// the garbage collector.
    /// </summary>
    public void Release()
    {
        lock (PoolLock)
        {
            foreach (var chunk in _chunks)
            {
                if (chunk.Length == ChunkSize && Pool.Count < MaxPooled)
                {
                    Pool.Push(chunk);
                }
            }
        }

        _chunks.Clear();
        (_last, _inLast, Count) = ([], 0, 0);
    }

    private static GroupRecord[] Rent()
    {
        lock (PoolLock)
        {
            // Pinned only so that the garbage collector never copies it.
            return Pool.TryPop(out var chunk)
                ? chunk
                : GC.AllocateUninitializedArray<GroupRecord>(ChunkSize, pinned: true);
        }
    }

    private void Grow()
    {
        if (_last.Length == ChunkSize)
        {
            (_last, _inLast) = (Rent(), 0);
            _chunks.Add(_last);
            return;
        }

        var capacity = Math.Max(InitialCapacity, 4 * _last.Length);
        var larger = capacity == ChunkSize ? Rent() : GC.AllocateUninitializedArray<GroupRecord>(capacity);
        _last.CopyTo(larger, 0);
        _chunks.Clear();
        _chunks.Add(_last = larger);
    }
}
