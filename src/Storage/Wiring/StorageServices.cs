using Anomaly.Core;
using Anomaly.Storage.Blobs;
using Anomaly.Storage.Findings;
using Anomaly.Storage.Health;
using Anomaly.Storage.Incidents;
using Anomaly.Storage.Loss;
using Anomaly.Storage.Retention;
using Anomaly.Storage.Series;
using Anomaly.Storage.Sql;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Storage.Wiring;

internal static class StorageServices
{
    /// <summary>Registers the stores and their workers. They need <see cref="IRetentionLimits"/> too.</summary>
    /// <param name="dataFolder">Null for the default.</param>
    /// <param name="postgres">Null for SQLite in the data folder.</param>
    public static void AddStorage(this IServiceCollection services, string? dataFolder, PostgresAddress? postgres)
    {
        services.AddSingleton(_ => new DataFolder(dataFolder));
        if (postgres is not null)
        {
            services.AddSingleton<IDatabaseEngine>(_ => new PostgresEngine(postgres));
            services.AddSingleton<IBlobBackend, DatabaseBlobBackend>();
        }
        else
        {
            services.AddSingleton<IDatabaseEngine, SqliteEngine>();
            services.AddSingleton<IBlobBackend, FileBlobBackend>();

            // The first worker to start and the last to stop, so it sees the database as the others leave it.
            services.AddHostedService<DatabaseLossMonitor>();
            services.AddSingleton<InventoryQueries>().AddSingleton<InventoryFiles>().AddSingleton<LossReports>();
            services.AddSingleton<IStatusSource>(provider => provider.GetRequiredService<LossReports>());
        }

        services.AddSingleton<StoreHealth>().AddSingleton<Database>().AddHostedService<DatabaseMonitor>();
        services.AddSingleton<IBlobStore, BlobStore>();
        services.AddSingleton<SeriesTable>().AddSingleton<TalkerTable>();
        services.AddSingleton<RecentIncidents>().AddSingleton<IncidentTable>().AddSingleton<IncidentStore>();
        services.AddSingleton<IIncidentStore>(provider => provider.GetRequiredService<IncidentStore>());
        services.AddSingleton<IIncidentAndBinSink, IncidentAndBinSink>();
        AddWorker<ClosedBinWriter>(services);
        AddWorker<IncidentWriter>(services);
        AddWorker<IncidentPublisher>(services);
        AddWorker<RetentionPruner>(services);
        AddWorker<StoreStatus>(services);
        services.AddSingleton<IStatusSource>(provider => provider.GetRequiredService<StoreStatus>());
    }

    private static void AddWorker<T>(IServiceCollection services)
        where T : class, IHostedService
    {
        services.AddSingleton<T>().AddHostedService(provider => provider.GetRequiredService<T>());
    }
}
