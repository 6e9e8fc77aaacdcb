namespace Anomaly.Simulation;

/// <summary>
/// A period in which a router exports no records. The traffic is unchanged, so this is not an anomaly.
/// </summary>
/// <param name="Exporter">Counted from zero.</param>
public sealed record ExporterSilence(int Exporter, Timing When);
