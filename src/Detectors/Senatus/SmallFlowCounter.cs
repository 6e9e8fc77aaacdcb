using System.Runtime.InteropServices;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Senatus;

/// <summary>
/// Counts a bin's small flows by source network, destination network, source port and destination port.
/// </summary>
internal sealed class SmallFlowCounter(SenatusOptions options) : IMethodSeries
{
    private const int MinFlowsForEdge = 100;
    private const int MaxEdgeSystems = 32;

    private readonly Dictionary<ulong, double> _flowsByValue = [];
    private uint[] _edgeAsNumbers = [];

    public string Name => "histograms";

    public Func<BinSketch, BinSketch> Extend(SampledFlow[] sample)
    {
        var histograms = Count(sample);
        return bin => bin with { Histograms = histograms };
    }

    public SmallFlowHistograms Count(ReadOnlySpan<SampledFlow> sample)
    {
        UpdateEdgeAsNumbers(sample);
        var histograms = new List<Histogram>();
        foreach (var heuristic in Enum.GetValues<Heuristic>())
        {
            foreach (var feature in Enum.GetValues<Feature>())
            {
                histograms.Add(Count(sample, heuristic, feature));
            }
        }

        return new SmallFlowHistograms([.. histograms], _edgeAsNumbers, FlowsPerSeen(sample));
    }

    public void Persist(IArchive archive) => _edgeAsNumbers = archive.Keep("edge", _edgeAsNumbers);

    private Histogram Count(ReadOnlySpan<SampledFlow> sample, Heuristic heuristic, Feature feature)
    {
        _flowsByValue.Clear();
        foreach (ref readonly var flow in sample)
        {
            if (options.IsSmall(flow.Flow, heuristic))
            {
                Add(SmallFlowHistograms.ValueOf(flow.Flow, feature, _edgeAsNumbers), flow.Tally.Flows);
            }
        }

        return TallestBars();
    }

    private Histogram TallestBars()
    {
        var tallest = new PriorityQueue<ulong, double>(Math.Min(options.BarsKept, _flowsByValue.Count));
        double sumOfSquares = 0;
        foreach (var (value, flows) in _flowsByValue)
        {
            sumOfSquares += flows * flows;
            if (tallest.Count < options.BarsKept)
            {
                tallest.Enqueue(value, flows);
            }
            else
            {
                tallest.EnqueueDequeue(value, flows);
            }
        }

        var values = new ulong[tallest.Count];
        var heights = new float[tallest.Count];
        while (tallest.TryDequeue(out var value, out var flows))
        {
            values[tallest.Count] = value;
            heights[tallest.Count] = (float)flows;
        }

        var ceiling = _flowsByValue.Count > options.BarsKept ? heights[^1] : 0;
        return new Histogram(values, heights, ceiling, sumOfSquares);
    }

    /// <summary>
    /// Finds AS numbers that appear on a large share of the flows. On an edge link the operator's own AS is on every
    /// flow, and would hide every target.
    /// </summary>
    private void UpdateEdgeAsNumbers(ReadOnlySpan<SampledFlow> sample)
    {
        if (sample.Length < MinFlowsForEdge)
        {
            return;
        }

        _flowsByValue.Clear();
        foreach (ref readonly var flow in sample)
        {
            Add(flow.Flow.SourceAs, 1);
            Add(flow.Flow.DestinationAs, 1);
        }

        foreach (var (asNumber, flows) in _flowsByValue)
        {
            if (asNumber != 0 && flows >= options.EdgeShare * sample.Length && !_edgeAsNumbers.Contains((uint)asNumber))
            {
                _edgeAsNumbers = [.. _edgeAsNumbers.TakeLast(MaxEdgeSystems - 1), (uint)asNumber];
            }
        }
    }

    private void Add(ulong value, double flows) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_flowsByValue, value, out _) += flows;

    private static double FlowsPerSeen(ReadOnlySpan<SampledFlow> sample)
    {
        var total = default(Tally);
        foreach (ref readonly var flow in sample)
        {
            total += flow.Tally;
        }

        return total.Flows / total.SeenFlows;
    }
}
