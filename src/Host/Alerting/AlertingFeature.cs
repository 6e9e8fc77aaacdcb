using Anomaly.Alerting.Deliveries;
using Anomaly.Alerting.Notifications;
using Anomaly.Alerting.Persistence;
using Anomaly.Alerting.Silences;
using Anomaly.Alerting.Workers;
using Anomaly.Core;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Anomaly.Storage.Alerts;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Host.Alerting;

/// <summary>Sends alerts about incidents to the configured channels.</summary>
internal sealed class AlertingFeature : IServiceFeature
{
    public IReadOnlyList<ISetting> Settings { get; } = [.. ChannelSettings.All, .. AlertSettings.All];

    public IEnumerable<string> Check(SettingValues settings) => ChannelSettings.Check(settings);

    public void AddTo(IServiceCollection services, SettingValues settings)
    {
        services.AddSingleton(AlertSettings.PolicyOf(settings));
        services.AddSingleton(all => ChannelSettings.ChannelsOf(settings, all.GetRequiredService<TimeProvider>()));
        services.AddSingleton<AlertMetrics>().AddSingleton<AlertWriteBuffer>().AddSingleton<IAlertStore, AlertTables>();
        services.AddSingleton<SilenceManager>().AddSingleton<AlertOutbox>().AddSingleton<AlertDispatcher>();
        services.AddLeaderTask<IStatusSource, AlertStatus>(settings);
        services.AddLeaderTask<IIncidentListener, IncidentInbox>(settings);

        // Services stop in reverse order, so the persistence service saves the worker's last changes.
        services.AddLeaderTask<IHostedService, AlertPersistenceService>(settings);
        services.AddLeaderTask<IHostedService, AlertingService>(settings);
    }

    public void Map(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").AtLeader();
        DeliveryRoutes.Map(routes);
        SilenceRoutes.Map(routes);
    }
}
