using Anomaly.Core;
using Anomaly.Simulation;

namespace Anomaly.Benchmarks;

internal static class Link
{
    public static IEnumerable<Flow> Flows(int recordsPerMinute, int minutes, uint sampling = 1000)
    {
        var duration = TimeSpan.FromMinutes(minutes);
        var options = new LinkOptions { RecordsPerMinute = recordsPerMinute, Duration = duration, Sampling = sampling };
        return new SimulatedLink(options, []).Flows();
    }
}
