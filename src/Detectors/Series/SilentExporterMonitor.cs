using System.Runtime.InteropServices;
using Anomaly.Core;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Series;

/// <summary>Whether the same exporters reported in this bin as in earlier bins.</summary>
internal enum ExporterCoverage
{
    Same,

    /// <summary>An exporter that carries at least 10% of the link's records reported nothing.</summary>
    Partial,

    /// <summary>
    /// A large exporter is new, or has been silent for over an hour. The link's volume is different from now on.
    /// </summary>
    Changed,
}

/// <summary>
/// Detects an exporter that stopped reporting, so that its missing flows are not reported as an outage.
/// </summary>
internal sealed class SilentExporterMonitor : IPersistent
{
    private const int MaxExporters = 4096;
    private const double LearningRate = 0.2;
    private const double NotableShare = 0.1;

    /// <summary>
    /// If an exporter normally has fewer sampled records per bin, it can have an empty bin by random variation.
    /// </summary>
    private const double MinRecords = 10;

    private const long ForgetAfter = TimeSpan.MillisecondsPerHour;

    private readonly Dictionary<Address, (double Records, long Heard)> _baselines = [];
    private readonly Dictionary<Address, double> _current = [];

    public ExporterCoverage Extend(ReadOnlySpan<SampledFlow> sample, long binStart, long binEnd)
    {
        CountEndedRecords(sample, binEnd);
        var linkRecords = _baselines.Values.Sum(usual => usual.Records);
        var seenShare = sample.Length / Math.Max(sample.Length, _current.Values.Sum());
        bool IsNotable(double records) => records >= NotableShare * linkRecords && records * seenShare >= MinRecords;

        var hasChanged =
            linkRecords > 0 && _current.Any(now => !_baselines.ContainsKey(now.Key) && IsNotable(now.Value));
        var isPartial = false;
        foreach (var (exporter, usual) in _baselines.Where(known => !_current.ContainsKey(known.Key)).ToArray())
        {
            if (binStart - usual.Heard > ForgetAfter)
            {
                _baselines.Remove(exporter);
                hasChanged |= IsNotable(usual.Records);
            }
            else
            {
                isPartial |= IsNotable(usual.Records);
            }
        }

        Learn(binStart);
        return hasChanged ? ExporterCoverage.Changed : isPartial ? ExporterCoverage.Partial : ExporterCoverage.Same;
    }

    public void Persist(IArchive archive) => archive.KeepAll("usual", _baselines);

    /// <summary>
    /// Counts only records that end in the bin. When an exporter resumes, its long flows overlap the silent bins, but
    /// end after them.
    /// </summary>
    private void CountEndedRecords(ReadOnlySpan<SampledFlow> sample, long binEnd)
    {
        _current.Clear();
        foreach (ref readonly var flow in sample)
        {
            if (flow.Flow.End <= binEnd && !flow.Flow.Has(FlowTraits.Unfinished))
            {
                CollectionsMarshal.GetValueRefOrAddDefault(_current, flow.Flow.Exporter, out _) += flow.Tally.Flows;
            }
        }
    }

    private void Learn(long binStart)
    {
        foreach (var (exporter, records) in _current)
        {
            if (_baselines.TryGetValue(exporter, out var usual))
            {
                _baselines[exporter] = (double.Lerp(usual.Records, records, LearningRate), binStart);
            }
            else if (_baselines.Count < MaxExporters)
            {
                _baselines[exporter] = (records, binStart);
            }
        }
    }
}
