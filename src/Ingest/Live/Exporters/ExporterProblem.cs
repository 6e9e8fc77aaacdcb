namespace Anomaly.Ingest.Live;

/// <summary>A habit of an exporter that makes its rates wrong or doubtful.</summary>
/// <param name="Description">Names the exporter and the remedy.</param>
public sealed record ExporterProblem(string Kind, string Description);
