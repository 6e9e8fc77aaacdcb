using System.Runtime.InteropServices;
using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Alarms;

/// <param name="IsCounted">Whether an incident's amounts include it, or never will.</param>
internal readonly record struct Held(Glimpse Glimpse, long Until, bool IsCounted);

/// <summary>The recent records of one busy target.</summary>
internal sealed class Watch(Prefix target, long began)
{
    private const long ShortestHold = 12_000;
    private const long LongestHold = TimeSpan.MillisecondsPerHour;
    private const long PauseAfterAlarm = 1000;
    private const long LongestPause = 4000;
    private const int FewestPackets = 10;

    private readonly List<Held> _held = [];
    private double _seenPackets;
    private double _packetsSinceLook;
    private double _packetsAtLook;
    private long _nextLook;
    private bool _isAlarmed;

    public Prefix Target => target;

    public long Began => began;

    public int Count => _held.Count;

    /// <summary>Whether there is anything to look at, now or later.</summary>
    public bool HasNews => HasEvidence && _packetsSinceLook > 0;

    public ReadOnlySpan<Held> Records => CollectionsMarshal.AsSpan(_held);

    /// <summary>
    /// A record is held as long again as it lasted. By then the exporter has reported every flow that ran beside it,
    /// whatever its timeout.
    /// </summary>
    public void Add(in Glimpse glimpse, long now)
    {
        var hold = Math.Clamp(glimpse.Flow.End - glimpse.Flow.Start, ShortestHold, LongestHold);
        _held.Add(new Held(glimpse, now + hold, IsCounted: glimpse.IsFromWatched));
        _seenPackets += SeenPacketsOf(glimpse);
        _packetsSinceLook += glimpse.IsFromWatched ? 0 : glimpse.Weight * Math.Max(1, glimpse.Flow.Packets);
    }

    public void Forget(long now)
    {
        var records = CollectionsMarshal.AsSpan(_held);
        var kept = 0;
        foreach (ref readonly var held in records)
        {
            if (held.Until >= now)
            {
                records[kept++] = held;
            }
            else
            {
                _seenPackets -= SeenPacketsOf(held.Glimpse);
            }
        }

        CollectionsMarshal.SetCount(_held, kept);
    }

    /// <summary>
    /// A target that stays busy and harmless is looked at ever more rarely, unless its traffic leaps.
    /// </summary>
    public bool IsDue(long now) => HasNews && (now >= _nextLook || (!_isAlarmed && HasLeapt));

    /// <param name="isSettled">False when the look came too early to tell, and should be repeated.</param>
    public void NoteLook(long now, bool isAlarmed, bool isSettled)
    {
        if (isSettled)
        {
            _isAlarmed = isAlarmed;
            _nextLook = now + (isAlarmed ? PauseAfterAlarm : Math.Min((now - began) / 4, LongestPause));
            (_packetsAtLook, _packetsSinceLook) = (_packetsSinceLook, 0);
        }
    }

    /// <summary>Of the incoming records, those of a session count a tenth, since few floods look like one.</summary>
    public double HostilePackets() => _held
        .Where(held => !held.Glimpse.IsFromWatched)
        .Select(held => Arrival.Of(held.Glimpse))
        .Sum(arrival => arrival.Weight * arrival.Packets * (arrival.IsSession ? 0.1 : 1));

    public long EarliestStart(Func<Flow, bool> isAttack) =>
        _held.Select(held => held.Glimpse.Flow).Where(isAttack).Min(flow => flow.Start);

    /// <summary>The whole of those records that no earlier call has counted.</summary>
    public Volume CountOnce(Func<Flow, bool> isAttack)
    {
        var volume = default(Volume);
        for (var index = 0; index < _held.Count; index++)
        {
            if (_held[index] is { IsCounted: false, Glimpse: var glimpse } && isAttack(glimpse.Flow))
            {
                volume += new Volume(1, glimpse.Flow.Packets, glimpse.Flow.Bytes) * glimpse.Weight;
                _held[index] = _held[index] with { IsCounted = true };
            }
        }

        return volume;
    }

    private static double SeenPacketsOf(in Glimpse glimpse) =>
        glimpse.IsFromWatched ? 0 : Math.Max(1, glimpse.Flow.Packets / glimpse.Flow.Sampling);

    /// <summary>On a sampled link most watches are for a few packets, which can prove nothing.</summary>
    private bool HasEvidence => _seenPackets >= FewestPackets;

    private bool HasLeapt => _packetsSinceLook > 2 * _packetsAtLook;
}
