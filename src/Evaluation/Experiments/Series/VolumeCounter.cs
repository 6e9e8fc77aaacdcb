using Anomaly.Core;

namespace Anomaly.Evaluation.Experiments.Series;

/// <summary>Sums flows into a time series of bits, packets and flows.</summary>
internal sealed class VolumeCounter(BinWidth width) : IFlowSink
{
    private readonly SortedDictionary<long, double[]> _bins = [];

    public void Accept(FlowBatch batch)
    {
        foreach (ref readonly var flow in batch.Flows)
        {
            Add(flow);
        }

        batch.Release();
    }

    public void Add(in Flow flow)
    {
        var last = width.BinOf(Math.Max(flow.Start, flow.End - 1));
        for (var bin = width.BinOf(flow.Start); bin <= last; bin++)
        {
            if (!_bins.TryGetValue(bin, out var sums))
            {
                _bins[bin] = sums = new double[3];
            }

            sums[0] += 8.0 * Spread.Between(flow.Bytes, flow.Start, flow.End, width.StartOf(bin), width.EndOf(bin));
            sums[1] += Spread.Between(flow.Packets, flow.Start, flow.End, width.StartOf(bin), width.EndOf(bin));
            sums[2]++;
        }
    }

    /// <summary>Omits the measures for which the input has no counts.</summary>
    public TimeSeries ToSeries()
    {
        string[] names = ["bits", "packets", "flows"];
        var columns = names
            .Select((name, index) => new SeriesColumn(name, [.. _bins.Values.Select(sums => sums[index])]))
            .Where(column => column.Values.Any(value => value > 0));
        return new TimeSeries([.. _bins.Keys.Select(width.StartOf)], width.Milliseconds, [.. columns]);
    }
}
