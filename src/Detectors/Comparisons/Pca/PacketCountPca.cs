using Anomaly.Core;
using Anomaly.Detectors.Admire;
using Anomaly.Detectors.Admire.Traces;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Baselines.Pca;

/// <summary>ADMIRE's predecessor: the same sketches and PCA, on packet counts instead of entropies.</summary>
public static class PacketCountPca
{
    /// <summary>The sources that every hash function lists in one bin.</summary>
    public static IReadOnlySet<Address> Detect(Trace trace, AdmireOptions options)
    {
        options = options with { HashesDestinations = false };
        var layout = new SketchLayout(options);
        var series = Array.ConvertAll(trace.Bins, bin => PacketsByCell(bin, layout));
        var model = new SketchModel(series, CellsOf, options);
        return new TraceVotes(trace, series, model, layout).AtLeast(options.Hashes);

        Range CellsOf(int subTraffic) => (subTraffic * options.Cells)..((subTraffic + 1) * options.Cells);
    }

    private static float[] PacketsByCell(SampledFlow[] bin, SketchLayout layout)
    {
        var packets = new float[layout.CellCount];
        Span<ushort> cells = stackalloc ushort[layout.Hashes];
        foreach (ref readonly var flow in bin.AsSpan())
        {
            layout.FindCells(flow.Flow.Source, SketchLayout.SourceSide, cells);
            foreach (var cell in cells)
            {
                packets[cell] += (float)flow.Tally.Packets;
            }
        }

        return packets;
    }
}
