using Anomaly.Core;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Anomaly.Ingest.Live;
using Microsoft.Extensions.DependencyInjection;
using static Anomaly.Host.Collecting.CollectingSettings;

namespace Anomaly.Host.Collecting;

/// <summary>Receives NetFlow, IPFIX and sFlow over UDP, and passes the flows to detection.</summary>
internal sealed class CollectingFeature : IServiceFeature
{
    public IReadOnlyList<ISetting> Settings { get; } =
    [
        Listen, Exporters, RouterSettings.BorderInterfaces, RouterSettings.Routers,
        CollectingSettings.PartitionBy, MaxPartitions, NetworkSettings.Groups, Clock,
        InputSettings.Sampling, InputSettings.ExporterSampling, InputSettings.Asn,
    ];

    public IReadOnlyList<ISetting> Reloadable { get; } =
        [Exporters, RouterSettings.BorderInterfaces, RouterSettings.Routers, NetworkSettings.Groups];

    public IEnumerable<string> Check(SettingValues settings)
    {
        var isByGroup = settings.Get(CollectingSettings.PartitionBy) == Ingest.Live.PartitionBy.Group;
        if (isByGroup && settings.Get(NetworkSettings.Groups).Count == 0)
        {
            yield return "--partition-by group needs --groups, such as homes=192.0.2.0/24";
        }
    }

    public void AddTo(IServiceCollection services, SettingValues settings) => services
        .AddSingleton(OptionsOf(settings))
        .AddSingleton(provider => new LiveCollector(
            provider.GetRequiredService<CollectorOptions>(),
            provider.GetRequiredService<ILiveSink>(),
            provider.GetRequiredService<TimeProvider>()))
        .AddMetrics()
        .AddSingleton<CollectorMetrics>()
        .AddSingleton<CollectorMonitor>()
        .AddSingleton<IStatusSource>(provider => provider.GetRequiredService<CollectorMonitor>())
        .AddHostedService(provider => provider.GetRequiredService<CollectorMonitor>())
        .AddHostedService<TemplatePersistenceService>()
        .AddHostedService<ExporterPersistenceService>()
        .AddHostedService<CollectorService>();
}
