namespace Anomaly.Detectors.Senatus;

/// <summary>The tallest bars of a histogram of flows, tallest first.</summary>
/// <param name="Ceiling">No value that was left out has more flows than this.</param>
/// <param name="SumOfSquares">Over all bars, those left out too.</param>
public sealed record Histogram(ulong[] Values, float[] Flows, float Ceiling, double SumOfSquares)
{
    /// <summary>σ = ‖X − Xₖ‖₂ / ‖X‖₂: the part of the histogram that its k tallest bars miss.</summary>
    internal double ApproximationError(int bars)
    {
        var kept = Flows.Take(bars).Sum(flows => (double)flows * flows);
        return kept < SumOfSquares ? Math.Sqrt(1 - (kept / SumOfSquares)) : 0;
    }

    internal double FlowsOf(ulong value)
    {
        var index = Array.IndexOf(Values, value);
        return index < 0 ? Ceiling : Flows[index];
    }
}
