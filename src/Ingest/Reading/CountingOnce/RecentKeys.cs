namespace Anomaly.Ingest;

/// <summary>Remembers which hashes were seen in the last ten minutes. A new one may replace an older one.</summary>
internal sealed class RecentKeys(int capacity)
{
    /// <summary>In milliseconds; far longer than any active timeout that suits detection.</summary>
    public const long Lifetime = 10 * TimeSpan.MillisecondsPerMinute;

    /// <summary>With one slot for each key, two busy keys that share it would evict each other.</summary>
    private const int SlotsPerKey = 2;

    private (ulong Key, long Time)[]? _slots;

    public void Add(ulong key, long now)
    {
        var slots = SlotsOf(key);
        var useFirst = slots[0].Key == key || (slots[1].Key != key && slots[0].Time <= slots[1].Time);
        slots[useFirst ? 0 : 1] = (key, now);
    }

    public bool Contains(ulong key, long now)
    {
        foreach (var slot in SlotsOf(key))
        {
            if (slot.Key == key && Math.Abs(now - slot.Time) < Lifetime)
            {
                return true;
            }
        }

        return false;
    }

    private Span<(ulong Key, long Time)> SlotsOf(ulong key)
    {
        _slots ??= new (ulong, long)[capacity];
        return _slots.AsSpan((int)(key % (ulong)(capacity / SlotsPerKey)) * SlotsPerKey, SlotsPerKey);
    }
}
