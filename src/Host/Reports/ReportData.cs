using System.Text;
using System.Text.Json;
using Anomaly.Actors;
using Anomaly.Core;
using Anomaly.Host.Api;
using Anomaly.Host.Output;
using Anomaly.Host.Storage.Incidents;
using Anomaly.Host.Storage.Routes;

namespace Anomaly.Host.Reports;

/// <param name="Detail">As the API gives an incident.</param>
internal sealed record ReportedIncident(JsonElement Detail, string FlowsCsv);

/// <summary>What the pages of a report show.</summary>
/// <param name="Inputs">File names without their folders, since the report is passed on.</param>
/// <param name="Columns">Of an input that is a series. It has no <paramref name="Series"/> of traffic.</param>
internal sealed record ReportData(
    string Version,
    IReadOnlyList<string> Inputs,
    long Records,
    IReadOnlyDictionary<string, long> Skipped,
    SeriesView Series,
    IReadOnlyList<Plot> Columns,
    IReadOnlyList<ReportedIncident> Incidents)
{
    public static ReportData Of(DetectionResult result, TrafficChart chart, IEnumerable<string> inputs) => new(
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
        JsonElement.Parse(IncidentAnswers.Detail(new StoredIncident(incident, FirstStart: 0, Changed: 0))),
        Encoding.UTF8.GetString(IncidentAnswers.SampleFlows(incident.Profile, OutputFormat.Csv)));

    /// <summary>Keeps the lowest and the highest of each run of rows, so that no spike or drop is lost.</summary>
    private static Plot PlotOf(SeriesColumn column, long[] times)
    {
        var values = column.Values;
        var rows = Enumerable.Range(0, values.Length)
            .Where(row => double.IsFinite(values[row]))
            .Chunk(1 + (values.Length / TrafficChart.MostPoints))
            .SelectMany(run => new SortedSet<int> { run.MinBy(row => values[row]), run.MaxBy(row => values[row]) })
            .ToArray();
        var curve = Curve.Of(column.Name, CurveRole.Observed, rows.Select(row => values[row]));
        return new Plot(PlotKind.Time, column.Name, [curve]) { X = Array.ConvertAll(rows, row => (double)times[row]) };
    }
}
