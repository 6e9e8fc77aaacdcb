using Anomaly.Core;
using Anomaly.Simulation;

namespace Anomaly.Benchmarks;

/// <summary>Simulated flows without anomalies, as input for the benchmarks.</summary>
internal static class BenchmarkTraffic
{
    public static IEnumerable<Flow> Flows(int recordsPerMinute, int minutes, uint sampling = 1000)
    {
        var duration = TimeSpan.FromMinutes(minutes);
        var options = new LinkOptions { RecordsPerMinute = recordsPerMinute, Duration = duration, Sampling = sampling };
        return new SimulatedLink(options, []).Flows();
    }
}
