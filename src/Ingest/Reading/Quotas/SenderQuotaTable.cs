using System.Diagnostics.CodeAnalysis;
using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>A table in which no sender can crowd out the others. Times are milliseconds since 1970.</summary>
/// <remarks>
/// A sender at its quota can replace only its own entries. When the whole table is full, short-lived entries give way
/// first, because forged source addresses leave those; then the entries of the biggest sender; then the longest unused.
/// Entries are evicted in batches, so that the cost of sorting them is spread over many additions.
/// </remarks>
/// <param name="onEvicted">Called for each entry that gives way, with its sender.</param>
internal sealed class SenderQuotaTable<TKey, TValue>(SenderQuota quota, Action<Address, TValue>? onEvicted = null)
    where TKey : notnull
{
    private const int BatchesInQuota = 16;

    /// <summary>An entry that has been in use for this long is not short-lived.</summary>
    private const long MinLifetime = TimeSpan.MillisecondsPerMinute;

    private readonly Dictionary<TKey, Entry> _entries = [];
    private readonly Dictionary<Address, Sender> _senders = [];
    private long _additions;

    public bool IsFull => _entries.Count >= quota.Total;

    public IEnumerable<TValue> Values => _entries.Values.Select(entry => entry.Value);

    public IEnumerable<TValue> ValuesOf(Address sender) =>
        _senders.GetValueOrDefault(sender)?.Entries.Select(entry => entry.Value) ?? [];

    public int CountOf(Address sender) => _senders.GetValueOrDefault(sender)?.Entries.Count ?? 0;

    /// <summary>Does not count as a use.</summary>
    public TValue? Find(TKey key) => _entries.TryGetValue(key, out var entry) ? entry.Value : default;

    public bool TryUse(TKey key, long now, [MaybeNullWhen(false)] out TValue value)
    {
        if (!_entries.TryGetValue(key, out var entry))
        {
            value = default;
            return false;
        }

        entry.LastUsed = Math.Max(entry.LastUsed, now);
        entry.IsReused = true;
        value = entry.Value;
        return true;
    }

    /// <summary>Call this before <see cref="Add"/>. False if the sender's quota is full of entries in use.</summary>
    public bool TryMakeRoom(Address sender, long now)
    {
        if (_senders.TryGetValue(sender, out var own) && own.Entries.Count >= quota.PerSender)
        {
            EvictIdle(own, now);
            return own.Entries.Count < quota.PerSender;
        }

        if (IsFull)
        {
            var order = EvictionOrder(address => CountOf(address), quota.OrdinarySize);
            Evict(order.Take(quota.Total / BatchesInQuota));
        }

        return true;
    }

    public TValue Add(Address sender, TKey key, TValue value, long now)
    {
        if (!_senders.TryGetValue(sender, out var own))
        {
            _senders[sender] = own = new Sender();
        }

        var entry = new Entry(sender, key, value, now, ++_additions) { LastUsed = now };
        _entries.Add(key, entry);
        own.Entries.Add(entry);
        return value;
    }

    /// <summary>The keys in the order in which they should give way, for any measure of a sender's size.</summary>
    public IEnumerable<TKey> EvictionOrder(Func<Address, long> sizeOf, long ordinarySize) => _entries.Values
        .OrderBy(LifetimeRank)
        .ThenByDescending(entry => Math.Max(ordinarySize, sizeOf(entry.Sender)))
        .ThenBy(entry => entry.LastUsed)
        .Select(entry => entry.Key);

    public void Remove(TKey key)
    {
        if (_entries.Remove(key, out var entry))
        {
            var own = _senders[entry.Sender].Entries;
            own.Remove(entry);
            if (own.Count == 0)
            {
                _senders.Remove(entry.Sender);
            }
            else if (own.Count < own.Capacity / BatchesInQuota)
            {
                own.TrimExcess();
            }
        }
    }

    public void Clear()
    {
        _entries.Clear();
        _senders.Clear();
    }

    private int LifetimeRank(Entry entry)
    {
        // The newest entries have not had the time to be used again.
        var isNew = _additions - entry.Number < quota.Total / 4;
        if (isNew || entry.LastUsed - entry.Added >= MinLifetime)
        {
            return 2;
        }

        return entry.IsReused ? 1 : 0;
    }

    private void EvictIdle(Sender sender, long now)
    {
        if (quota.MinIdle > 0 && Math.Abs(now - sender.LastScan) < SenderQuota.ScanInterval)
        {
            return;
        }

        sender.LastScan = now;
        var idle = sender.Entries
            .Where(entry => Math.Abs(now - entry.LastUsed) >= quota.MinIdle)
            .OrderBy(entry => entry.LastUsed)
            .Select(entry => entry.Key);
        Evict(idle.Take(Math.Max(1, quota.PerSender / BatchesInQuota)));
    }

    private void Evict(IEnumerable<TKey> keys)
    {
        foreach (var key in keys.ToList())
        {
            var entry = _entries[key];
            Remove(key);
            onEvicted?.Invoke(entry.Sender, entry.Value);
        }
    }

    private sealed class Sender
    {
        public HashSet<Entry> Entries { get; } = [];

        public long LastScan { get; set; }
    }

    private sealed class Entry(Address sender, TKey key, TValue value, long added, long number)
    {
        public Address Sender => sender;

        public TKey Key => key;

        public TValue Value => value;

        public long Added => added;

        public long Number => number;

        public long LastUsed { get; set; }

        public bool IsReused { get; set; }
    }
}
