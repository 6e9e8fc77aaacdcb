using Anomaly.Core;
using Anomaly.Detectors.Igte;
using Anomaly.Ingest;
using Anomaly.Simulation;
using MathNet.Numerics.Statistics;

namespace Anomaly.Evaluation.Experiments.Igte;

/// <summary>
/// Fits the line to a trace, drops the bins that it or Barford's score flags, injects anomalies into the rest, and
/// counts what each method finds.
/// </summary>
internal sealed class IgteExperiment(int simulatedBins = 882, int recordsPerMinute = 2000) : IExperiment
{
    private const int MinBins = 2 * BinsWithAnomalies.BinsApart;

    private static readonly BinWidth Width = new(5 * 60_000);

    public string Name => "igte";

    public string Paper => "Wang, Yang and Li, \"A New Anomaly Detection Method Based on IGTE and IGFE\"";

    public Reproduction Run(ExperimentContext context)
    {
        var records = new GroupMatrices(Width, isRecordPerPacket: false);
        if (context.Inputs is { } inputs)
        {
            inputs.Read(records, context.Reading, context.Cancellation);
            var rows = records.Rows;
            return new Reproduction($"{rows.Length} five-minute bins of the input", [.. Figures(rows, context)]);
        }

        // The paper's records average 985 bytes, about one packet. IGFE depends on how packets are grouped into
        // records, so try both ways.
        var packets = new GroupMatrices(Width, isRecordPerPacket: true);
        var duration = TimeSpan.FromMilliseconds((simulatedBins + 2) * Width.Milliseconds);
        var link = context.LinkOf(context.Seed, duration, recordsPerMinute);
        foreach (var flow in new SimulatedLink(link, []).Flows())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            records.Add(flow);
            packets.Add(flow);
        }

        return new Reproduction(
            $"{records.Rows.Length} five-minute bins of a {context.LinkName}, with a record for each sampled "
                + "packet (sFlow) and with a record for each flow and minute (NetFlow)",
            [.. Named("sFlow", packets), .. Named("NetFlow", records)]);

        IEnumerable<Figure> Named(string export, GroupMatrices matrices) =>
            Figures(matrices.Rows, context).Select(figure => figure with { Name = $"{export}: {figure.Name}" });
    }

    private static IEnumerable<Figure> Figures(GroupRow[] rows, ExperimentContext context)
    {
        var points = Array.ConvertAll(RequireEnough(rows, "five-minute bins of flows"), row => row.Entropies);
        var line = Regression.Of(points)
            ?? throw new InputException("no line fits: the experiment needs byte counts, and bins that differ");
        var correlation = Correlation.Pearson(points.Select(each => each.Flows), points.Select(each => each.Traffic));
        var byRegression = FlaggedBins.ByRegression(rows);
        var byScore = FlaggedBins.ByDeviationScore(rows);
        var clean = RequireEnough([.. rows.Where((_, bin) => !byRegression[bin] && !byScore[bin])], "clean bins");
        var large = BinsWithAnomalies.WithLargeFlows(clean, share: 0.428, context.Seed);
        var small = BinsWithAnomalies.WithSmallFlows(clean, share: 0.41, context.Seed);
        return
        [
            new("bytes a record", "985", rows.Sum(row => row.Bytes.Sum()) / rows.Sum(row => row.Flows.Sum())),
            new("correlation", "0.976", correlation),
            new("intercept", "-0.726", line.Intercept),
            new("slope", "1.097", line.Slope),
            new("standard error", "0.048", line.StandardError),
            new("regression, bins flagged, %", "6.0", Percentage(byRegression)),
            new("Barford, bins flagged, %", "6.9", Percentage(byScore)),
            new("our defaults, bins flagged, %", null, Percentage(FlaggedBins.ByOurDefaults(rows))),
            new("our defaults, bins without a fit, %", null, Percentage(FlaggedBins.WithoutFit(rows))),
            .. Rates("large flows, regression", large.RatesOf(FlaggedBins.ByRegression), "100", "0"),
            .. Rates("large flows, Barford", large.RatesOf(FlaggedBins.ByDeviationScore), "under 5.8", "about 2.4"),
            .. Rates("large flows, our defaults", large.RatesOf(FlaggedBins.ByOurDefaults), null, null),
            .. Rates("small flows, regression", small.RatesOf(FlaggedBins.ByRegression), "80", "0"),
            .. Rates("small flows, Barford", small.RatesOf(FlaggedBins.ByDeviationScore), "under 3", "about 4"),
            .. Rates("small flows, our defaults", small.RatesOf(FlaggedBins.ByOurDefaults), null, null),
        ];
    }

    private static Figure[] Rates(string name, (double True, double False) ours, string? tpr, string? fpr) =>
        [new($"{name}, TPR %", tpr, ours.True), new($"{name}, FPR %", fpr, ours.False)];

    private static double Percentage(bool[] flags) => 100.0 * flags.Count(flag => flag) / flags.Length;

    private static GroupRow[] RequireEnough(GroupRow[] rows, string what) => rows.Length >= MinBins
        ? rows
        : throw new InputException($"the experiment needs {MinBins} {what}, and the input has {rows.Length}");
}
