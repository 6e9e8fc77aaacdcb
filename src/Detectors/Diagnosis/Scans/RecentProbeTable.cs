using System.Runtime.InteropServices;
using Anomaly.Detectors.Snapshots;

namespace Anomaly.Detectors.Diagnosis.Scans;

/// <summary>
/// Remembers which probe hashes were seen in the last hour, in bounded memory. When full, it drops the oldest early,
/// and these then count as new.
/// </summary>
internal sealed class RecentProbeTable : IPersistent
{
    public const int Capacity = 16_384;

    // A little over an hour, so that an hourly job is remembered.
    private const uint MemoryMinutes = 70;

    private readonly Dictionary<ulong, uint> _lastMinutes = [];

    public int Count => _lastMinutes.Count;

    /// <summary>Records the hash, and returns how many minutes ago it was last seen; null if it is new.</summary>
    public uint? Add(ulong hash, long time)
    {
        ref var last = ref CollectionsMarshal.GetValueRefOrAddDefault(_lastMinutes, hash, out var isKnown);
        var age = MinuteOf(time) - last;
        last = MinuteOf(time);
        return isKnown && age <= MemoryMinutes ? age : null;
    }

    /// <summary>Call only between bins, so that the order of a bin's records does not matter.</summary>
    public void Trim()
    {
        if (_lastMinutes.Count <= Capacity)
        {
            return;
        }

        (uint Minute, ulong Hash)[] byAge = [.. _lastMinutes.Select(each => (each.Value, each.Key)).Order()];
        foreach (var (_, hash) in byAge.AsSpan(..^(Capacity / 2)))
        {
            _lastMinutes.Remove(hash);
        }
    }

    public void Persist(IArchive archive) => archive.KeepAll("last minutes", _lastMinutes);

    private static uint MinuteOf(long time) => (uint)(time / TimeSpan.MillisecondsPerMinute);
}
