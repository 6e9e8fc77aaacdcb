using System.IO.Hashing;

namespace Anomaly.Ingest;

/// <summary>The hashes of a stream's latest datagrams, to recognize one that arrives twice.</summary>
internal sealed class RecentDatagrams
{
    private const int Capacity = 64;

    /// <summary>In milliseconds. The same bytes at a later time are a recording that is sent again.</summary>
    private const long MaxDelay = 10_000;

    private readonly ulong[] _hashes = new ulong[Capacity];
    private readonly long[] _arrivals = new long[Capacity];
    private int _next;

    /// <summary>False if the same bytes, with the same sequence number and time, have just arrived.</summary>
    public bool TryAdd(ReadOnlySpan<byte> datagram, long arrival)
    {
        var hash = XxHash3.HashToUInt64(datagram);
        var index = _hashes.AsSpan().IndexOf(hash);
        if (index >= 0 && Math.Abs(arrival - _arrivals[index]) <= MaxDelay)
        {
            return false;
        }

        if (index < 0)
        {
            (index, _next) = (_next, (_next + 1) % Capacity);
        }

        (_hashes[index], _arrivals[index]) = (hash, arrival);
        return true;
    }
}
