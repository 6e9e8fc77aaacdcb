using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Anomaly.Host.Storage.Blobs;
using Anomaly.Host.Storage.Health;
using Anomaly.Host.Storage.Incidents;
using Anomaly.Host.Storage.Retention;
using Anomaly.Host.Storage.Routes;
using Anomaly.Host.Storage.Series;
using Anomaly.Host.Storage.Sql;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Host.Storage;

/// <summary>The service's memory: incidents, series, verdicts and blobs.</summary>
internal sealed class StorageFeature : IServiceFeature
{
    public IReadOnlyList<ISetting> Settings { get; } =
        [StorageSettings.Data, StorageSettings.Store, StorageSettings.Retention, StorageSettings.RetentionSize];

    public IReadOnlyList<ISetting> Reloadable { get; } = [StorageSettings.Retention, StorageSettings.RetentionSize];

    public void AddTo(IServiceCollection services, SettingValues settings)
    {
        services.AddSingleton(_ => new DataFolder(settings.Get(StorageSettings.Data)));
        if (settings.Get(StorageSettings.Store) is { } address)
        {
            services.AddSingleton<IDatabaseEngine>(_ => new PostgresEngine(address));
            services.AddSingleton<IBlobShelf, BlobTable>();
        }
        else
        {
            services.AddSingleton<IDatabaseEngine, SqliteEngine>();
            services.AddSingleton<IBlobShelf, BlobFiles>();
        }

        services.AddSingleton<StoreHealth>().AddSingleton<Database>().AddHostedService<StoreWatch>();
        services.AddSingleton<IBlobStore, BlobStore>();
        services.AddSingleton<SeriesTable>().AddSingleton<TalkerTable>();
        services.AddSingleton<RecentIncidents>().AddSingleton<IncidentTable>().AddSingleton<IncidentStore>();
        services.AddSingleton<IIncidentStore>(provider => provider.GetRequiredService<IncidentStore>());
        services.AddSingleton<IFindingsSink, FindingsSink>();
        AddWorker<BinWriter>(services);
        AddWorker<IncidentWriter>(services);
        AddWorker<IncidentAnnouncer>(services);
        AddWorker<Pruner>(services);
        AddWorker<StoreStatus>(services);
        services.AddMetrics().AddSingleton<IStatusSource>(provider => provider.GetRequiredService<StoreStatus>());
        services.AddSingleton<IncidentEvents>();
        services.AddSingleton<IIncidentListener>(provider => provider.GetRequiredService<IncidentEvents>());
    }

    public void Map(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("");
        routes.AddEndpointFilter<UnavailableAnswer>();
        IncidentRoutes.Map(routes);
        VerdictRoutes.Map(routes);
        SeriesRoutes.Map(routes);
        EventRoute.Map(routes);
    }

    private static void AddWorker<T>(IServiceCollection services)
        where T : class, IHostedService
    {
        services.AddSingleton<T>().AddHostedService(provider => provider.GetRequiredService<T>());
    }
}
