namespace Anomaly.Ingest;

/// <summary>A count that one thread increments and any thread may read.</summary>
internal sealed class ByteCounter
{
    private long _total;

    public long Total => Volatile.Read(ref _total);

    public void Add(int bytes) => Volatile.Write(ref _total, _total + bytes);

    public void RaiseTo(long total) => Volatile.Write(ref _total, Math.Max(_total, total));

    public void Reset() => Volatile.Write(ref _total, 0);
}
