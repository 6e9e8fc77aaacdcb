using Anomaly.Core;

namespace Anomaly.Host.Storage.Series;

/// <summary>The bins of one step of a chart.</summary>
/// <param name="Time">The start of the step.</param>
/// <param name="Peak">Each measure's highest bin, so that a short flood still shows in a long period.</param>
/// <param name="Usual">Null while the usual level was not known.</param>
/// <param name="Margin">How far from that the traffic may be expected.</param>
/// <param name="Complete">False if input is missing from any of the bins.</param>
internal sealed record SeriesPoint(DateTime Time, Rates Mean, Rates Peak, Rates? Usual, Rates? Margin, bool Complete);

/// <param name="Latest">Its latest bin.</param>
internal sealed record PartitionState(string Name, SeriesPoint Latest);
