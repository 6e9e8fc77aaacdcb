using Anomaly.Core;
using Anomaly.Detectors.Wavelet;
using Anomaly.Ingest;

namespace Anomaly.Evaluation.Experiments.Series;

/// <summary>
/// The paper shows on plots that one flood is found at once, and expects 0.26% of clean residuals beyond 3σ.
/// We count both, over many floods.
/// </summary>
internal sealed class WaveletExperiment : IExperiment
{
    private const int RowsApart = 240;
    private const int RowsLong = 6;

    private static readonly (string Name, WaveletOptions Options)[] Settings =
    [
        ("λ = 3", WaveletOptions.Paper),
        ("λ = 4", WaveletOptions.Paper with { Lambda = 4 }),
        ("our defaults", new WaveletOptions()),
    ];

    public string Name => "wavelet";

    public string Paper => "Wang, Gong, Hu and Zhang, \"Network Anomaly Detection based on Traffic Prediction\"";

    public Reproduction Run(ExperimentContext context)
    {
        var (series, description) = ExperimentInputSeries.Of(context, TimeSpan.FromDays(7), BinWidth.OneMinute);
        var column = series.Columns.FirstOrDefault(each => each.Name == "packets") ?? series.Columns[0];
        var clean = ExperimentInputSeries.Measured(series, column).Values;
        if (clean.Length < 2 * RowsApart)
        {
            throw new InputException($"the experiment needs {2 * RowsApart} bins, and the input has {clean.Length}");
        }

        var surges = FloodedSeries.AddedTo(clean, firstRow: RowsApart, RowsApart, RowsLong, context.Seed);
        var figures = new List<Figure>();
        foreach (var (name, options) in Settings)
        {
            var isPaper = options == WaveletOptions.Paper;
            var flagged = Flag(surges.Values, options);
            double Found(Func<Range, bool> isFound) => 100.0 * surges.Events.Count(isFound) / surges.Events.Count;
            var cleanShare = 100.0 * Flag(clean, options).Count(flag => flag) / clean.Length;
            figures.Add(new($"{name}: clean bins flagged, %", isPaper ? "0.26 a level" : null, cleanShare));
            var found = Found(rows => flagged[rows].Contains(true));
            figures.Add(new($"{name}: floods found, %", isPaper ? "1 of 1" : null, found));
            figures.Add(new($"{name}: found in their first bin, %", null, Found(rows => flagged[rows.Start])));
        }

        return new Reproduction($"{description} ({column.Name}), with {surges.Events.Count} floods added", figures);
    }

    private static bool[] Flag(double[] values, WaveletOptions options)
    {
        var predictor = new WaveletPredictor(options);
        return Array.ConvertAll(values, value => Math.Abs(predictor.Next(value).Deviation) > options.Lambda);
    }
}
