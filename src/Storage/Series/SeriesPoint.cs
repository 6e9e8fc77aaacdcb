using Anomaly.Core;

namespace Anomaly.Storage.Series;

/// <summary>One point of a chart, aggregated from the bins of one step.</summary>
/// <param name="Time">The start of the step.</param>
/// <param name="Peak">Each measure's highest bin, so that a short flood still shows in a long period.</param>
/// <param name="Usual">The baseline; null while it was not known.</param>
/// <param name="Margin">The expected deviation of the traffic from the baseline.</param>
/// <param name="Complete">False if input is missing from any of the bins.</param>
internal sealed record SeriesPoint(DateTime Time, Rates Mean, Rates Peak, Rates? Usual, Rates? Margin, bool Complete);

/// <param name="Latest">Its latest bin.</param>
internal sealed record PartitionState(string Name, SeriesPoint Latest);
