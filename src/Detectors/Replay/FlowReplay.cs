using Anomaly.Core;
using Anomaly.Detectors.FastPath;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Replay;

/// <summary>Drives a partition by the times of its records, without a clock and without actors.</summary>
/// <param name="lateness">
/// Null to evaluate closed bins only. Otherwise the fast path runs too, second by second as in the service, and each
/// bin closes this long after its end.
/// </param>
internal sealed class FlowReplay(DetectionSettings settings, SingleThreadPartition partition, TimeSpan? lateness)
    : IOrderedFlowSink
{
    private const long Second = 1000;

    private readonly Summarizer _summarizer = new(settings.Bin, settings.Ignored);
    private readonly Sketcher _sketcher = new(settings with { UsesFastPath = lateness is not null });
    private readonly TargetSampler _sampler = new(settings);
    private readonly ExportTimeQueue _exports = new();
    private long _firstOpen;
    private long _now;

    /// <summary>Called for each closed bin.</summary>
    public Action<BinSketch>? Closed { get; init; }

    public PartitionHealth Health =>
        partition.Health with { FailedMethods = [.. _sketcher.Link.Failures, .. partition.Health.FailedMethods] };

    public void Accept(FlowBatch batch)
    {
        _summarizer.Add(batch);
        if (lateness is not null)
        {
            _exports.Add(batch.Flows);
        }

        batch.Release();
    }

    public void Advance(long watermark)
    {
        if (lateness is null)
        {
            CloseBefore(settings.Bin.BinOf(watermark), quietUntil: null);
            return;
        }

        while (_exports.TryTake(watermark, out var end, out var flows))
        {
            // Keep ticking during a gap in the input, because a finding may be waiting for replies.
            for (var idle = 0; _now + Second < end && _now > 0 && idle < TargetSampler.QuietSeconds; idle++)
            {
                Tick(_now + Second, watermark);
            }

            _sampler.Add(flows, batchWeight: 1);
            Tick(Math.Max(_now, end), watermark);
        }
    }

    /// <returns>Each set of methods' incidents in their last state, by start.</returns>
    public Incident[][] Finish()
    {
        Advance(lateness is null ? 0 : long.MaxValue);
        CloseBefore(long.MaxValue, quietUntil: null);
        return partition.Finish();
    }

    private void Tick(long now, long watermark)
    {
        _now = now;
        var firstOpen = settings.Bin.BinOf(Math.Clamp(now - (long)lateness!.Value.TotalMilliseconds, 0, watermark));
        CloseBefore(firstOpen, settings.Bin.StartOf(firstOpen));
        if (_sampler.Take(now) is { } samples)
        {
            partition.Evaluate(samples);
        }
    }

    private void CloseBefore(long firstOpen, long? quietUntil)
    {
        if (firstOpen <= _firstOpen)
        {
            return;
        }

        _firstOpen = firstOpen;
        var bins = Array.ConvertAll(_summarizer.CloseBefore(firstOpen), summary =>
        {
            var measured = _sketcher.Link.Measure(summary);
            var bin = _sketcher.EvaluateGroups(measured);
            measured.ForGroups.Release();
            return bin;
        });
        Array.ForEach(bins, bin => Closed?.Invoke(bin));
        partition.Evaluate(bins, quietUntil);
    }
}
