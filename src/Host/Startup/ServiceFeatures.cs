using Anomaly.Host.Alerting;
using Anomaly.Host.Api;
using Anomaly.Host.Clustering;
using Anomaly.Host.Collecting;
using Anomaly.Host.Detecting;
using Anomaly.Host.Mitigation;
using Anomaly.Host.Reloading;
using Anomaly.Host.Reports;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Anomaly.Host.Storage;
using Anomaly.Host.Telemetry;

namespace Anomaly.Host.Startup;

/// <summary>All features of the service. Their workers start in this order, and stop in reverse order.</summary>
internal static class ServiceFeatures
{
    public static IReadOnlyList<IServiceFeature> All { get; } =
    [
        // Telemetry, API and settings
        new TelemetryFeature(),
        new ApiFeature(),
        new WebConsoleFeature(),
        new ReloadingFeature(),

        // Storage
        new StorageFeature(),

        // Alerting
        new AlertingFeature(),

        // Mitigation
        new MitigationFeature(),

        // Clustering
        new ClusterFeature(),

        // Detection
        new DetectingFeature(),

        // Flow collection
        new CollectingFeature(),
    ];

    public static IReadOnlyList<ISetting> Reloadable { get; } = [.. All.SelectMany(feature => feature.Reloadable)];
}
