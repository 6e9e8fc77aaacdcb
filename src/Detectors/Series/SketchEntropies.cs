namespace Anomaly.Detectors.Admire;

/// <summary>One bin's entropies.</summary>
/// <param name="SubTraffics">N, the size that they were measured at.</param>
/// <param name="Values">Of each header field in each cell, in the order of <see cref="SketchLayout"/>.</param>
/// <param name="Successor">The same bin, measured at the sketch size that will replace the current one.</param>
public sealed record SketchEntropies(int SubTraffics, float[] Values, SketchEntropies? Successor = null);
