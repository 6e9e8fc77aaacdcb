using Anomaly.Core;
using Anomaly.Detectors.Admire;
using Anomaly.Detectors.Admire.Traces;
using Anomaly.Detectors.Summaries;
using MathNet.Numerics.Statistics;

namespace Anomaly.Detectors.Baselines.Gamma;

/// <summary>The multi-scale gamma method, which ADMIRE is compared with.</summary>
/// <remarks>
/// Sources are hashed into buckets, and a gamma distribution is fitted to each bucket's packet counts at several time
/// scales. A source is reported when, for every hash function, the fits of its bucket are far from those of the other
/// buckets (by Mahalanobis distance).
/// </remarks>
public static class MultiScaleGamma
{
    public static IReadOnlySet<Address> Detect(Trace trace, GammaOptions options)
    {
        var layout = new SketchLayout(new AdmireOptions
        {
            Hashes = options.Hashes,
            SubTraffics = options.Buckets,
            Cells = 1,
            HashesDestinations = false,
        });
        var reported = new HashSet<Address>();
        var buckets = new ushort[options.Hashes];
        foreach (var (window, flows) in trace.Cut(options.Window).Index())
        {
            var counts = CountsByBucket(flows, trace.Start + options.Window.StartOf(window), layout, options);
            var fits = counts.Select(series => GammaFit.AtScales(series, options.Scales));
            double[] distances = [.. fits.Chunk(options.Buckets).SelectMany(Distances)];
            foreach (var source in trace.SendersIn(flows))
            {
                layout.FindCells(source, SketchLayout.SourceSide, buckets);
                if (Array.TrueForAll(buckets, bucket => distances[bucket] > options.Threshold))
                {
                    reported.Add(source);
                }
            }
        }

        return reported;
    }

    private static double[][] CountsByBucket(SampledFlow[] flows, long start, SketchLayout layout, GammaOptions options)
    {
        var slot = options.FinestScale;
        var slots = (int)slot.BinOf(options.Window.Milliseconds);
        double[][] counts = [.. Enumerable.Range(0, layout.CellCount).Select(_ => new double[slots])];
        Span<ushort> buckets = stackalloc ushort[layout.Hashes];
        foreach (ref readonly var sampled in flows.AsSpan())
        {
            ref readonly var flow = ref sampled.Flow;
            layout.FindCells(flow.Source, SketchLayout.SourceSide, buckets);
            var packets = Math.Max(flow.Packets, flow.Sampling);
            var last = Math.Min(slots - 1, slot.BinOf(flow.End - start));
            for (var index = slot.BinOf(Math.Max(0, flow.Start - start)); index <= last; index++)
            {
                var from = start + slot.StartOf(index);
                var inSlot = Spread.Between(packets, flow.Start, flow.End, from, from + slot.Milliseconds);
                foreach (var bucket in inSlot > 0 ? buckets : [])
                {
                    counts[bucket][index] += inSlot;
                }
            }
        }

        return counts;
    }

    /// <summary>For each bucket of one hash function, the larger of its distances in shape and in scale.</summary>
    private static IEnumerable<double> Distances(GammaFit[][] buckets) =>
        Mahalanobis(buckets, fit => fit.Shape).Zip(Mahalanobis(buckets, fit => fit.Scale), Math.Max);

    /// <summary>D² = (1/J) Σⱼ (xⱼ − meanⱼ)² / varianceⱼ, with the mean and variance over the buckets.</summary>
    private static IEnumerable<double> Mahalanobis(GammaFit[][] buckets, Func<GammaFit, double> parameter)
    {
        var scales = buckets[0].Length;
        var squares = new double[buckets.Length];
        for (var scale = 0; scale < scales; scale++)
        {
            var values = Array.ConvertAll(buckets, fits => parameter(fits[scale]));
            var (mean, variance) = ArrayStatistics.MeanVariance(values);
            for (var bucket = 0; bucket < values.Length && variance > 0; bucket++)
            {
                squares[bucket] += (values[bucket] - mean) * (values[bucket] - mean) / variance;
            }
        }

        return squares.Select(sum => Math.Sqrt(sum / scales));
    }
}
