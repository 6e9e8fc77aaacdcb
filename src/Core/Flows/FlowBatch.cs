using System.Runtime.CompilerServices;

namespace Anomaly.Core;

/// <summary>
/// Up to <see cref="Capacity"/> flows. Batches are pooled and have one owner at a time. Whoever receives a batch must
/// <see cref="Release"/> it or pass it on.
/// </summary>
public sealed class FlowBatch
{
    /// <summary>A full batch is about 100 KB, which fits in a core's own cache.</summary>
    public const int Capacity = 1024;

    private const int MaxPooled = 512;

    /// <summary>A stack, because the batch that was used last is still in the cache.</summary>
    private static readonly Stack<FlowBatch> Pool = new();

    private static readonly Lock PoolLock = new();

    // Whole records and not columns, because each stage uses nearly every field of a flow at once.
    private readonly Flow[] _flows = new Flow[Capacity];

    private FlowBatch()
    {
    }

    public int Count { get; private set; }

    public bool IsFull => Count == Capacity;

    /// <summary>How many records each flow represents. Above 1 while records are dropped because of overload.</summary>
    public double Weight { get; set; } = 1;

    public Span<Flow> Flows => _flows.AsSpan(0, Count);

    /// <summary>The slot of the next flow, so that it can be written in place. It holds stale values.</summary>
    public ref Flow Next => ref _flows[Count];

    /// <summary>An empty batch.</summary>
    public static FlowBatch Rent()
    {
        lock (PoolLock)
        {
            return Pool.TryPop(out var batch) ? batch : new FlowBatch();
        }
    }

    /// <summary>Packs the flows into as few batches as possible.</summary>
    public static IEnumerable<FlowBatch> Of(IEnumerable<Flow> flows)
    {
        foreach (var chunk in flows.Chunk(Capacity))
        {
            var batch = Rent();
            chunk.CopyTo(batch._flows, 0);
            batch.Count = chunk.Length;
            yield return batch;
        }
    }

    /// <summary>Returns the batch to the pool. It must not be touched afterwards.</summary>
    public void Release()
    {
        Clear();
        lock (PoolLock)
        {
            if (Pool.Count < MaxPooled)
            {
                Pool.Push(this);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Flow flow)
    {
        Next = flow;
        Count++;
    }

    /// <summary>Adds the flow that has been written to <see cref="Next"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddNext() => Count++;

    public void Clear() => (Count, Weight) = (0, 1);
}
