using Anomaly.Actors.Live;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Anomaly.Ingest.Live;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

using static Anomaly.Host.Detecting.DetectingSettings;

namespace Anomaly.Host.Detecting;

internal sealed class DetectingFeature : IServiceFeature
{
    public IReadOnlyList<ISetting> Settings { get; } =
        [.. DetectionSetup.All, InputSettings.TimeZone, NetworkSettings.Groups, Limits, Lateness, SaveEvery, History];

    public IReadOnlyList<ISetting> Reloadable { get; } = [NetworkSettings.Networks, NetworkSettings.Groups, Limits];

    public IEnumerable<string> Check(SettingValues settings) => settings.Get(Limits)
        .Select(rule => rule.FaultWith(
            settings.Get(NetworkSettings.Networks), settings.Get(NetworkSettings.Groups).Keys))
        .OfType<string>();

    public void AddTo(IServiceCollection services, SettingValues settings) => services
        .AddSingleton(LiveOptionsOf(settings))
        .AddSingleton<ModelKeeper>()
        .AddHostedService(provider => provider.GetRequiredService<ModelKeeper>())
        .AddSingleton<HistoryPreload>()
        .AddSingleton<PartitionHome>()
        .AddSingleton<IPartitionHome>(provider => provider.GetRequiredService<PartitionHome>())
        .AddSingleton(DetectionOf(settings))
        .AddSingleton<LiveDetection>()
        .AddSingleton<ILiveSink>(provider => provider.GetRequiredService<LiveDetection>())
        .AddSingleton<IStatusSource, DetectionStatus>()
        .AddHostedService<DetectionService>();

    public void Map(IEndpointRouteBuilder api) => MethodRoutes.Map(api);
}
