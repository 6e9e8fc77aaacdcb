using Anomaly.Actors.Clustering;
using Anomaly.Core;
using Anomaly.Host.Api;
using Anomaly.Host.Collecting;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;

namespace Anomaly.Host.Clustering;

/// <summary>Turns the settings into a node's options, including the settings that all nodes must share.</summary>
internal static class ClusterOptionsBuilder
{
    public static ClusterOptions OptionsOf(SettingValues settings) => new(settings.Get(ClusterSettings.Cluster)!)
    {
        Roles = [.. settings.Get(ClusterSettings.Roles).Distinct()],
        Pods = settings.Get(ClusterSettings.Pods),
        Certificates = ClusterSettings.CertificatesOf(settings),
        Terms = $"version {ServiceStatus.Version} (protocol {NodeSerializer.Protocol}) "
            + $"--bin {settings.Get(SharedDetectionSettings.Bin).Milliseconds / 1000}s "
            + $"--clock {WireName.Of(settings.Get(CollectingSettings.Clock))} "
            + $"--partition-by {WireName.Of(settings.Get(CollectingSettings.PartitionBy))}",
    };
}
