using Anomaly.Host.Alerting.Channels;
using Anomaly.Host.Alerting.Deciding;
using Anomaly.Host.Alerting.Delivering;
using Anomaly.Host.Alerting.Keeping;
using Anomaly.Host.Alerting.Silencing;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Host.Alerting;

/// <summary>Tells people of incidents.</summary>
internal sealed class AlertingFeature : IServiceFeature
{
    public IReadOnlyList<ISetting> Settings { get; } = [.. ChannelSettings.All, .. AlertSettings.All];

    public IEnumerable<string> Check(SettingValues settings) => ChannelSettings.Check(settings);

    public void AddTo(IServiceCollection services, SettingValues settings)
    {
        services.AddSingleton(AlertSettings.PolicyOf(settings));
        services.AddSingleton(all => ChannelSettings.ChannelsOf(settings, all.GetRequiredService<TimeProvider>()));
        services.AddSingleton<AlertMetrics>().AddSingleton<Journal>().AddSingleton<AlertTables>();
        services.AddSingleton<SilenceBook>().AddSingleton<Outbox>().AddSingleton<AlertDesk>();
        services.AddDuty<IStatusSource, AlertStatus>(settings).AddDuty<IIncidentListener, IncidentInbox>(settings);

        // The keeper stops after the worker, and saves what that did last.
        services.AddDuty<IHostedService, AlertKeeper>(settings).AddDuty<IHostedService, AlertWorker>(settings);
    }

    public void Map(IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").AtLeader();
        DeliveryRoutes.Map(routes);
        SilenceRoutes.Map(routes);
    }
}
