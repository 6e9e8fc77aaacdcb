using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>A queue of flows in which the newest of each 5-tuple can be found and changed.</summary>
internal sealed class ActiveFlowTable
{
    // Flows are numbered as they are added. The ring's length is a power of two.
    private readonly Dictionary<FlowKey, long> _newestByKey = [];
    private Flow[] _ring = new Flow[64];
    private long _oldest;
    private long _next;

    public int Count => (int)(_next - _oldest);

    public ref readonly Flow Oldest => ref At(_oldest);

    /// <summary>A null reference when there is none.</summary>
    public ref Flow FindNewest(in FlowKey key) =>
        ref _newestByKey.TryGetValue(key, out var number) ? ref At(number) : ref Unsafe.NullRef<Flow>();

    public void Add(in Flow flow)
    {
        if (Count == _ring.Length)
        {
            // Copying the ring twice keeps each flow at the index that its number maps to in the doubled ring.
            _ring = [.. _ring, .. _ring];
        }

        At(_next) = flow;
        _newestByKey[FlowKey.Of(flow)] = _next++;
    }

    public void RemoveOldest()
    {
        var key = FlowKey.Of(Oldest);
        if (_newestByKey[key] == _oldest)
        {
            _newestByKey.Remove(key);
        }

        _oldest++;
    }

    private ref Flow At(long number) => ref _ring[number & (_ring.Length - 1)];
}
