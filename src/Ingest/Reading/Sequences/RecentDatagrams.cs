using System.IO.Hashing;

namespace Anomaly.Ingest;

/// <summary>The hashes of the latest datagrams of all streams, to recognize one that arrives twice.</summary>
internal sealed class RecentDatagrams
{
    /// <summary>A copy that arrives a thousand datagrams late is still found 99 times in 100.</summary>
    private const int Capacity = 1 << 17;

    /// <summary>In milliseconds. The same bytes at a later time are a recording that is sent again.</summary>
    private const long MaxDelay = 10_000;

    private (ulong Hash, long Arrival)[]? _slots;

    /// <summary>False if the same bytes, with the same sequence number and time, have just arrived.</summary>
    public bool TryAdd(in ExportStreamKey stream, ReadOnlySpan<byte> datagram, long arrival)
    {
        _slots ??= new (ulong, long)[Capacity];
        var hash = XxHash3.HashToUInt64(datagram, seed: (long)stream.Exporter.Hash(stream.Port));
        ref var slot = ref _slots[hash % Capacity];
        if (slot.Hash == hash && Math.Abs(arrival - slot.Arrival) <= MaxDelay)
        {
            return false;
        }

        slot = (hash, arrival);
        return true;
    }

    public void Clear() => _slots.AsSpan().Clear();
}
