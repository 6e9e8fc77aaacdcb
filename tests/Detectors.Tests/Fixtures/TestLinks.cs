using Anomaly.Core;
using Anomaly.Simulation;

namespace Anomaly.Detectors.Tests;

/// <summary>Simulated links that are just long enough for a warm-up and one event.</summary>
internal static class TestLinks
{
    public static LinkOptions Options { get; } = new() { Duration = TimeSpan.FromMinutes(44), RecordsPerMinute = 800 };

    public static Timing AfterWarmUp { get; } = Timing.Minutes(at: 34, length: 7);

    public static DetectionSettings Settings { get; } = new() { Networks = SimulatedLink.Networks };

    public static SimulatedLink With(params AnomalySpec[] anomalies) => new(Options, anomalies);

    public static Incident[] Detect(this SimulatedLink link) => TestPipeline.Detect(link.Flows(), Settings);
}
