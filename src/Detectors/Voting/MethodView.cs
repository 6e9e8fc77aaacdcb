using Anomaly.Core;

namespace Anomaly.Detectors;

/// <summary>A method's current state, for display.</summary>
/// <param name="WaitsFor">What the method still needs before it can vote; null when it is ready.</param>
public sealed record MethodView(string Method, string? WaitsFor, Plot[] Plots)
{
    internal static MethodView Of(string method, params Plot[] plots) => new(method, WaitsFor: null, plots);

    internal static MethodView Waiting(string method, string lack) => new(method, lack, []);

    internal static MethodView WaitingForBins(string method, int bins) =>
        Waiting(method, bins == 1 ? "1 more whole bin" : $"{bins} more whole bins");
}
