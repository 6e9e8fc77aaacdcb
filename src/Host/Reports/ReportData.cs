using System.Text;
using System.Text.Json;
using Anomaly.Actors;
using Anomaly.Core;
using Anomaly.Host.Api;
using Anomaly.Host.Output;
using Anomaly.Host.Storage.Routes;
using Anomaly.Storage.Incidents;

namespace Anomaly.Host.Reports;

/// <param name="Detail">The incident in the API's JSON format.</param>
internal sealed record ReportedIncident(JsonElement Detail, string FlowsCsv);

/// <summary>What the pages of a report show.</summary>
/// <param name="Inputs">File names without their folders, because the report may be shared.</param>
/// <param name="Columns">The plots of a time series input, which has no traffic <paramref name="Series"/>.</param>
internal sealed record ReportData(
    string Version,
    IReadOnlyList<string> Inputs,
    long Records,
    IReadOnlyDictionary<string, long> Skipped,
    SeriesView Series,
    IReadOnlyList<Plot> Columns,
    IReadOnlyList<ReportedIncident> Incidents)
{
    public static ReportData Of(DetectionResult result, TrafficChartBuilder chart, IEnumerable<string> inputs) => new(
        ServiceStatus.Version,
        [.. inputs.Select(NameOf)],
        result.Input.Records,
        result.Input.Skipped,
        chart.ToView(Pipeline.WholeInput),
        result.Input.Series is { } series ? [.. series.Columns.Select(column => PlotOf(column, series.Times))] : [],
        [.. result.Incidents.Select(Reported)]);

    private static string NameOf(string input) =>
        input == "-" ? "standard input" : Path.GetFileName(Path.TrimEndingDirectorySeparator(input));

    private static ReportedIncident Reported(Incident incident) => new(
        JsonElement.Parse(IncidentResponses.Detail(new StoredIncident(incident, FirstStart: 0, Changed: 0))),
        Encoding.UTF8.GetString(IncidentResponses.SampleFlows(incident.Profile, OutputFormat.Csv)));

    /// <summary>
    /// Downsamples to the minimum and maximum of each chunk of rows, so that no spike or drop is lost.
    /// </summary>
    private static Plot PlotOf(SeriesColumn column, long[] times)
    {
        var values = column.Values;
        var rows = Enumerable.Range(0, values.Length)
            .Where(row => double.IsFinite(values[row]))
            .Chunk(1 + (values.Length / TrafficChartBuilder.MaxPoints))
            .SelectMany(run => new SortedSet<int> { run.MinBy(row => values[row]), run.MaxBy(row => values[row]) })
            .ToArray();
        var curve = Curve.Of(column.Name, CurveRole.Observed, rows.Select(row => values[row]));
        return new Plot(PlotKind.Time, column.Name, [curve]) { X = Array.ConvertAll(rows, row => (double)times[row]) };
    }
}
