using Anomaly.Actors.Live;
using Anomaly.Actors.Nodes;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Anomaly.Ingest.Live;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using static Anomaly.Host.Detecting.LiveDetectionSettings;

namespace Anomaly.Host.Detecting;

/// <summary>Runs detection on the live flows, and saves the learned models.</summary>
internal sealed class DetectingFeature : IServiceFeature
{
    public IReadOnlyList<ISetting> Settings { get; } =
    [
        .. SharedDetectionSettings.All, InputSettings.TimeZone, NetworkSettings.Groups,
        Limits, Lateness, SaveEvery, History,
    ];

    public IReadOnlyList<ISetting> Reloadable { get; } = [NetworkSettings.Networks, NetworkSettings.Groups, Limits];

    public IEnumerable<string> Check(SettingValues settings) => settings.Get(Limits)
        .Select(rule => rule.FaultWith(
            settings.Get(NetworkSettings.Networks), settings.Get(NetworkSettings.Groups).Keys))
        .OfType<string>();

    public void AddTo(IServiceCollection services, SettingValues settings) => services
        .AddSingleton(LiveOptionsOf(settings))
        .AddSingleton<ModelSnapshotStore>()
        .AddHostedService(provider => provider.GetRequiredService<ModelSnapshotStore>())
        .AddSingleton<HistoryPreload>()
        .AddSingleton<PartitionStoreAdapter>()
        .AddSingleton<IPartitionHost>(provider => provider.GetRequiredService<PartitionStoreAdapter>())
        .AddSingleton(DetectionOf(settings))
        .AddSingleton(CreateDetection)
        .AddSingleton<ILiveSink>(provider => provider.GetRequiredService<LiveDetection>())
        .AddSingleton<IStatusSource, DetectionStatus>()
        .AddSingleton<MemoryMonitor>()
        .AddSingleton<IStatusSource>(provider => provider.GetRequiredService<MemoryMonitor>())
        .AddHostedService(provider => provider.GetRequiredService<MemoryMonitor>())
        .AddHostedService<DetectionService>();

    public void Map(IEndpointRouteBuilder api) => MethodRoutes.Map(api);

    /// <summary>The container would choose the obsolete public constructor.</summary>
    private static LiveDetection CreateDetection(IServiceProvider provider) => new(
        provider.GetRequiredService<IServiceNode>(),
        provider.GetRequiredService<DetectionSettings>(),
        provider.GetRequiredService<LiveOptions>(),
        provider.GetRequiredService<IPartitionHost>(),
        provider.GetRequiredService<TimeProvider>());
}
