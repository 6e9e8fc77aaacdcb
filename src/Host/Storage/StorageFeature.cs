using Anomaly.Core;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Anomaly.Host.Storage.Routes;
using Anomaly.Storage;
using Anomaly.Storage.Wiring;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Anomaly.Host.Storage;

/// <summary>Stores incidents, traffic series, verdicts and blobs, and maps their API routes.</summary>
internal sealed class StorageFeature : IServiceFeature
{
    public IReadOnlyList<ISetting> Settings { get; } =
        [StorageSettings.Data, StorageSettings.Store, StorageSettings.Retention, StorageSettings.RetentionSize];

    public IReadOnlyList<ISetting> Reloadable { get; } = [StorageSettings.Retention, StorageSettings.RetentionSize];

    public void AddTo(IServiceCollection services, SettingValues settings)
    {
        services.AddMetrics().AddSingleton<IRetentionLimits, LiveRetentionLimits>();
        services.AddStorage(settings.Get(StorageSettings.Data), settings.Get(StorageSettings.Store));
        services.AddSingleton<IncidentEventBroadcaster>();
        services.AddSingleton<IIncidentListener>(provider => provider.GetRequiredService<IncidentEventBroadcaster>());
    }

    public void Map(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("");
        routes.AddEndpointFilter<StoreUnavailableFilter>();
        IncidentRoutes.Map(routes);
        VerdictRoutes.Map(routes);
        SeriesRoutes.Map(routes);
        EventStreamRoute.Map(routes);
    }
}
