using System.Runtime.InteropServices;
using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Inputs;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.FastPath;

/// <summary>A sample in a target buffer, with its expiry time.</summary>
/// <param name="IsCounted">True if it was already added to an incident's totals, or must never be added.</param>
internal readonly record struct BufferedSample(TargetSample Sample, long Until, bool IsCounted);

/// <summary>The recent samples of one tracked target, and the schedule of its checks.</summary>
internal sealed class TargetSampleBuffer(Prefix target, long began)
{
    private const long ShortestHold = 12_000;
    private const long LongestHold = TimeSpan.MillisecondsPerHour;
    private const long LongestHoldOfReply = 2 * TimeSpan.MillisecondsPerMinute;
    private const long PauseAfterAlarm = 1000;
    private const long LongestPause = 4000;
    private const long NewTargetAge = 1000;
    private const int FewestPackets = 10;

    private readonly List<BufferedSample> _held = [];
    private double _seenPackets;
    private double _packetsSinceCheck;
    private double _packetsAtCheck;
    private long _longestHold;
    private long _nextCheck;
    private long? _suspectedSince;
    private bool _isAlarmed;

    public Prefix Target => target;

    public long Began => began;

    public int Count => _held.Count;

    /// <summary>Whether there are new records to check, now or later.</summary>
    public bool HasNewRecords => HasEvidence && _packetsSinceCheck > 0;

    public ReadOnlySpan<BufferedSample> Records => CollectionsMarshal.AsSpan(_held);

    /// <summary>
    /// A record is kept for as long as its flow lasted, from 12 seconds to an hour. By then the exporter has reported
    /// every concurrent flow, whatever its timeout.
    /// </summary>
    public void Add(in TargetSample sample, long now)
    {
        var hold = Math.Clamp(sample.Flow.End - sample.Flow.Start, ShortestHold, LongestHold);
        _longestHold = Math.Max(_longestHold, sample.IsFromTarget ? 0 : hold);

        // A short reply must be kept as long as the long flow that it answers.
        hold = sample.IsFromTarget ? Math.Max(hold, Math.Min(_longestHold, LongestHoldOfReply)) : hold;
        _held.Add(new BufferedSample(sample, now + hold, IsCounted: sample.IsFromTarget));
        _seenPackets += SeenPacketsOf(sample);
        _packetsSinceCheck += sample.IsFromTarget ? 0 : sample.Weight * Math.Max(1, sample.Flow.Packets);
    }

    public void RemoveExpired(long now)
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
                _seenPackets -= SeenPacketsOf(held.Sample);
            }
        }

        CollectionsMarshal.SetCount(_held, kept);
    }

    /// <summary>
    /// A target that stays busy and harmless is checked less and less often, unless its traffic doubles.
    /// </summary>
    public bool IsDue(long now) => HasNewRecords && (now >= _nextCheck || (!_isAlarmed && HasDoubled));

    /// <param name="isConclusive">False if the check was too early to decide, and should be repeated.</param>
    public void RecordCheck(long now, bool isAlarmed, bool isConclusive)
    {
        _suspectedSince = isAlarmed ? _suspectedSince : null;
        if (isConclusive)
        {
            _isAlarmed = isAlarmed;
            _nextCheck = now + (isAlarmed ? PauseAfterAlarm : Math.Min((now - began) / 4, LongestPause));
            (_packetsAtCheck, _packetsSinceCheck) = (_packetsSinceCheck, 0);
        }
    }

    /// <summary>The incoming packets. Session packets count a tenth, because few floods look like sessions.</summary>
    public double SuspectPackets() => _held
        .Where(held => !held.Sample.IsFromTarget)
        .Select(held => IncomingRecord.Of(held.Sample))
        .Sum(arrival => arrival.Weight * arrival.Packets * (arrival.Class.IsSession() ? 0.1 : 1));

    /// <returns>
    /// For how many ms it has looked like a flood. If it did in its first second, since tracking began.
    /// </returns>
    public long MarkSuspected(long now) => now - (_suspectedSince ??= now - began < NewTargetAge ? began : now);

    public (FlowSet Received, FlowSet Sent) FlowsIn(RateWindow window, BinWidth width, InputProfile input)
    {
        var (received, sent) = (new List<SampledFlow>(), new List<SampledFlow>());
        foreach (ref readonly var held in Records)
        {
            var (flow, _, isSent, weight) = held.Sample;
            if (window.Overlaps(flow.Start, flow.End))
            {
                (isSent ? sent : received).Add(
                    SampledFlow.InWindow(input.Corrected(flow), window.From, window.To, copies: 1, weight, width));
            }
        }

        return (new FlowSet([.. received]), new FlowSet([.. sent]));
    }

    public long EarliestStart(Func<Flow, bool> isAttack) =>
        _held.Select(held => held.Sample.Flow).Where(isAttack).Min(flow => (long?)flow.Start) ?? long.MaxValue;

    /// <summary>The full volume of the attack records that no earlier call has counted.</summary>
    public Volume CountOnce(Func<Flow, bool> isAttack)
    {
        var volume = default(Volume);
        for (var index = 0; index < _held.Count; index++)
        {
            if (_held[index] is { IsCounted: false, Sample: var sample } && isAttack(sample.Flow))
            {
                volume += new Volume(1, sample.Flow.Packets, sample.Flow.Bytes) * sample.Weight;
                _held[index] = _held[index] with { IsCounted = true };
            }
        }

        return volume;
    }

    private static double SeenPacketsOf(in TargetSample sample) =>
        sample.IsFromTarget ? 0 : Math.Max(1, sample.Flow.Packets / sample.Flow.Sampling);

    /// <summary>On a sampled link, most tracked targets have only a few packets, which prove nothing.</summary>
    private bool HasEvidence => _seenPackets >= FewestPackets;

    private bool HasDoubled => _packetsSinceCheck > 2 * _packetsAtCheck;
}
