using System.Runtime.InteropServices;
using Anomaly.Core;
using Anomaly.Detectors.Diagnosis;
using Anomaly.Detectors.Diagnosis.Rules;
using Anomaly.Detectors.HostGroups;
using Anomaly.Detectors.Inputs;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.FastPath;

/// <summary>The fast path: buffers the target samples from all nodes, and finds floods before the bin closes.</summary>
/// <remarks>
/// Each tracked target has a buffer. When a check is due, <see cref="FastFloodRule"/> is applied to up to two windows
/// of event time. A finding with few flows, or mostly sessions, is delayed by 2.5 or 20 seconds, because replies that
/// are exported later may show that it is harmless.
/// </remarks>
internal sealed class FastFloodDetector(BinWidth width)
{
    private const int MostRecords = 500_000;
    private const int FewFlows = 20;

    /// <summary>
    /// With fewer downsampled flows, sampling may have missed all the replies that show them to be harmless.
    /// </summary>
    private const int FewThinnedFlows = 50;

    private const long Second = 1000;

    /// <summary>
    /// In ms. The other direction of a flow is exported a little earlier or later, and may show it to be harmless.
    /// </summary>
    private const long WaitForReplies = 2500;

    /// <summary>In ms. The reply to a single flow is exported on its own timer, and often by another router.</summary>
    private const long WaitForRepliesToFewFlows = 20_000;

    /// <summary>
    /// In ms. An overload drops records in bursts, so a shorter window may have lost none and still be scaled up.
    /// </summary>
    private const long ShortestScaledWindow = 3000;

    private readonly Dictionary<Prefix, TargetSampleBuffer> _buffers = [];
    private readonly HashSet<TargetSampleBuffer> _withNewRecords = [];
    private readonly List<IncomingRecord> _incoming = [];

    /// <summary>
    /// Carpets that cover a whole region. They wait a second, to be merged with neighbouring regions.
    /// </summary>
    private readonly Dictionary<(Prefix?, string?), Finding> _wholeRegions = [];

    private long _wholeRegionsDue;
    private int _records;
    private long _nextExpiry;
    private long _scaledUntil;

    public int CountBuffered() => _buffers.Values.Sum(buffer => buffer.Count);

    /// <returns>Findings with their current rates, and only the amounts that no earlier finding has counted.</returns>
    public List<Finding> Evaluate(
        SampleBatch samples, DiagnosisRules rules, LargeBaselines baselines, InputProfile input)
    {
        var now = samples.Time;
        _scaledUntil = samples.IsScaled ? now + ShortestScaledWindow : _scaledUntil;
        RemoveExpired(now);
        AddToBuffers(samples);

        var rule = new FastFloodRule(rules, baselines, input, width);
        var findings = new List<Finding>();
        foreach (var buffer in _withNewRecords)
        {
            findings.AddRange(buffer.IsDue(now) ? Check(buffer, rule, input, now) : []);
        }

        _withNewRecords.RemoveWhere(buffer => !buffer.HasNewRecords);
        findings = WithWholeRegionsTogether(findings, now);
        return findings.Count > 1 ? new FindingMerger(rules.Floods.Thresholds).Merge(findings) : findings;
    }

    private static bool AreThinned(ReadOnlySpan<IncomingRecord> incoming)
    {
        var records = 0.0;
        foreach (ref readonly var each in incoming)
        {
            records += each.Weight;
        }

        return records > 2 * incoming.Length;
    }

    /// <summary>
    /// How long to wait for replies. Many flows need no wait, unless they are sessions: the first sessions to be
    /// exported have all just closed.
    /// </summary>
    private static long WaitFor(FlowSet flows, InputProfile input)
    {
        if (flows.Count >= FewFlows)
        {
            return flows.ShareWhere((in flow) => flow.Class == TrafficClass.Session) < FlowSet.Dominant
                ? 0
                : WaitForReplies;
        }

        var showsReplies = input.Replies() is ReplyVisibility.Partial or ReplyVisibility.Full;
        return showsReplies ? WaitForRepliesToFewFlows : WaitForReplies;
    }

    private static Finding WithAmounts(Finding finding, TargetSampleBuffer buffer)
    {
        var classes = finding.Flows.Distinct((in flow) => flow.Class);
        var target = finding.What.Target ?? buffer.Target;
        bool IsAttack(Flow flow) => target.Contains(flow.Destination) && classes.Contains(TrafficClasses.Of(flow));

        var (fresh, totals) = (buffer.CountOnce(IsAttack), finding.Totals);
        return finding with
        {
            Totals = totals with
            {
                Start = Math.Min(totals.Start, buffer.EarliestStart(IsAttack)),
                Flows = fresh.Flows,
                Packets = totals.Packets is null ? null : fresh.Packets,
                Bytes = totals.Bytes is null ? null : fresh.Bytes,
            },
            Votes = [finding.Measured!],
        };
    }

    private void AddToBuffers(SampleBatch samples)
    {
        MakeRoomFor(samples.Samples.Length);
        foreach (var sample in samples.Samples)
        {
            if (!_buffers.TryGetValue(sample.Target, out var buffer))
            {
                _buffers[sample.Target] = buffer = new TargetSampleBuffer(sample.Target, samples.Time);
            }

            buffer.Add(sample, samples.Time);
            _withNewRecords.Add(buffer);
            _records++;
        }
    }

    private void RemoveExpired(long now)
    {
        if (now < _nextExpiry)
        {
            return;
        }

        (_nextExpiry, _records) = (now + Second, 0);
        foreach (var (target, buffer) in _buffers)
        {
            buffer.RemoveExpired(now);
            _records += buffer.Count;
            if (buffer.Count == 0)
            {
                _buffers.Remove(target);
            }
        }
    }

    /// <summary>Evicts the quietest targets, because refusing new records would hide a new flood.</summary>
    private void MakeRoomFor(int records)
    {
        if (_records + records <= MostRecords)
        {
            return;
        }

        foreach (var buffer in _buffers.Values.OrderBy(buffer => buffer.SuspectPackets()).ToArray())
        {
            if (_records + records <= MostRecords * 3 / 4)
            {
                return;
            }

            _records -= buffer.Count;
            _buffers.Remove(buffer.Target);
            _withNewRecords.Remove(buffer);
        }
    }

    private List<Finding> Check(TargetSampleBuffer buffer, FastFloodRule rule, InputProfile input, long now)
    {
        var incoming = IncomingOf(buffer);
        var age = now - buffer.Began;
        foreach (var window in incoming.Length > 0 ? RateWindow.Candidates(incoming, isNewTarget: age < Second) : [])
        {
            var findings = now >= _scaledUntil || window.Length >= ShortestScaledWindow
                ? rule.Examine(buffer, incoming, window)
                : [];
            var areThinned = findings.Count > 0 && AreThinned(incoming);
            findings.RemoveAll(finding => areThinned && finding.Flows.Count < FewThinnedFlows);
            if (findings.Count > 0)
            {
                var waited = buffer.MarkSuspected(now);
                var isSure = findings.RemoveAll(finding => waited < WaitFor(finding.Flows, input)) == 0;
                buffer.RecordCheck(now, isAlarmed: true, isConclusive: isSure);
                return findings.ConvertAll(finding => WithAmounts(finding, buffer));
            }
        }

        buffer.RecordCheck(now, isAlarmed: false, isConclusive: age >= Second);
        return [];
    }

    private List<Finding> WithWholeRegionsTogether(List<Finding> findings, long now)
    {
        static bool FillsRegion(Finding finding) =>
            finding.What.Target is { } target && target == GroupAssignment.RegionOf(target.First);

        foreach (var finding in findings.Where(FillsRegion))
        {
            _wholeRegionsDue = _wholeRegions.Count == 0 ? now + Second : _wholeRegionsDue;
            var key = (finding.What.Target, finding.What.Vector);
            _wholeRegions[key] = _wholeRegions.TryGetValue(key, out var earlier)
                ? finding with { Totals = earlier.Totals.AddSequential(finding.Totals) }
                : finding;
        }

        findings.RemoveAll(FillsRegion);
        if (now >= _wholeRegionsDue)
        {
            findings.InsertRange(0, _wholeRegions.Values);
            _wholeRegions.Clear();
        }

        return findings;
    }

    private ReadOnlySpan<IncomingRecord> IncomingOf(TargetSampleBuffer buffer)
    {
        _incoming.Clear();
        foreach (ref readonly var held in buffer.Records)
        {
            if (!held.Sample.IsFromTarget)
            {
                _incoming.Add(IncomingRecord.Of(held.Sample));
            }
        }

        return CollectionsMarshal.AsSpan(_incoming);
    }
}
