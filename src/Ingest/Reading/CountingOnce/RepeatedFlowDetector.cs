using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Recognizes a flow that another exporter, or the other direction of the same one, has reported.</summary>
/// <remarks>
/// The first observer to report a 5-tuple owns it. Another observer's record is a copy if it overlaps the owner's in
/// time and has a similar rate. A record that begins after the owner's last one takes the tuple over, so a rerouted
/// flow keeps counting. Records of one sampled packet are not compared: two routers sample different packets.
/// </remarks>
internal sealed class RepeatedFlowDetector
{
    private const int Capacity = 1 << 17;

    /// <summary>In milliseconds. Clocks differ by this much, and a shorter flow has no meaningful rate.</summary>
    private const long Resolution = 1000;

    private const double MaxRateRatio = 2;

    private Entry[]? _entries;
    private (Address Exporter, bool IsEgress) _firstObserver;
    private bool _hasSeveralObservers;
    private long _records;

    /// <returns>The exporter whose record was counted; null if this one is the first.</returns>
    public Address? OwnerOf(in Flow flow, bool isEgress)
    {
        _firstObserver = _records++ == 0 ? (flow.Exporter, isEgress) : _firstObserver;
        _hasSeveralObservers |= _firstObserver != (flow.Exporter, isEgress);

        // A lone observer has nothing to be compared with, so it pays for the table only at first.
        var isCompared = (_hasSeveralObservers || _records <= Capacity)
            && (flow.Sampling == 1 || flow.Packets > flow.Sampling)
            && !flow.Exporter.IsUnspecified;
        return isCompared ? Compare(flow, isEgress) : null;
    }

    private static bool Overlap(in Entry owner, in Flow flow)
    {
        var shorter = Math.Min(owner.End - owner.Start, flow.End - flow.Start);
        var shared = Math.Min(owner.End, flow.End) - Math.Max(owner.Start, flow.Start);
        return shorter < Resolution ? shared >= -Resolution : 2 * shared >= shorter;
    }

    private Address? Compare(in Flow flow, bool isEgress)
    {
        _entries ??= new Entry[Capacity];
        var key = flow.TupleHash();
        var rate = (float)Math.Max(1, flow.Packets) / Math.Max(Resolution, flow.End - flow.Start);
        ref var owner = ref _entries[key % Capacity];
        if (owner.Key == key
            && (owner.Exporter, owner.IsEgress) != (flow.Exporter, isEgress)
            && Overlap(owner, flow)
            && Math.Max(rate / owner.Rate, owner.Rate / rate) <= MaxRateRatio)
        {
            return owner.Exporter;
        }

        owner = new Entry(key, flow.Exporter, flow.Start, flow.End, rate, isEgress);
        return null;
    }

    private readonly record struct Entry(ulong Key, Address Exporter, long Start, long End, float Rate, bool IsEgress);
}
