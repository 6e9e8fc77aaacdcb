using Anomaly.Host.Alerting;
using Anomaly.Host.Api;
using Anomaly.Host.Clustering;
using Anomaly.Host.Collecting;
using Anomaly.Host.Detecting;
using Anomaly.Host.Mitigation;
using Anomaly.Host.Reloading;
using Anomaly.Host.Reports;
using Anomaly.Host.Storage;
using Anomaly.Host.Telemetry;

namespace Anomaly.Host.Service;

/// <summary>The register of the service's parts. Their workers start in this order, and stop in the reverse.</summary>
internal static class ServiceFeatures
{
    public static IReadOnlyList<IServiceFeature> All { get; } =
    [
        // Observing
        new TelemetryFeature(),
        new ApiFeature(),
        new ConsoleFeature(),
        new ReloadingFeature(),

        // Remembering
        new StorageFeature(),

        // Telling
        new AlertingFeature(),

        // Acting
        new MitigationFeature(),

        // Sharing the work
        new ClusterFeature(),

        // Detecting
        new DetectingFeature(),

        // Collecting
        new CollectingFeature(),
    ];
}
