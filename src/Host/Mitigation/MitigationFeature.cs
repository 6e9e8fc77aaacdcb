using Anomaly.Core;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Anomaly.Mitigation.Bans;
using Anomaly.Mitigation.Bgp;
using Anomaly.Mitigation.Persistence;
using Anomaly.Mitigation.Programs;
using Anomaly.Mitigation.Script;
using Anomaly.Mitigation.Workers;
using Anomaly.Storage.Bans;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Host.Mitigation;

/// <summary>Bans addresses during floods, through the notify script and over BGP.</summary>
internal sealed class MitigationFeature : IServiceFeature
{
    public IReadOnlyList<ISetting> Settings => MitigationSettings.All;

    public IReadOnlyList<ISetting> Reloadable { get; } = [NetworkSettings.Networks, MitigationSettings.Protected];

    public IEnumerable<string> Check(SettingValues settings) => MitigationChecks.FaultsOf(settings);

    public void AddTo(IServiceCollection services, SettingValues settings)
    {
        services.AddMetrics().AddSingleton(MitigationSettings.PolicyOf(settings));
        services.AddSingleton<IBanPolicySource, LiveBanPolicy>();
        services.AddSingleton<BanWriteBuffer>().AddSingleton<IBanStore, BanTables>();
        services.AddSingleton<BanPersistenceWorker>();
        services.AddSingleton<AuditTrail>().AddSingleton<BanManager>().AddSingleton<BanRequestHandler>();
        services.AddLeaderTask<IStatusSource, MitigationStatus>(settings);
        services.AddLeaderTask<IIncidentListener, MitigationService>(settings);
        services.AddLeaderTask<IHostedService, MitigationService>(settings);

        if (settings.Get(MitigationSettings.NotifyScript) is { } script)
        {
            var limit = settings.Get(MitigationSettings.ScriptTimeout);
            services.AddSingleton<IBanOutput>(provider => ActivatorUtilities.CreateInstance<NotifyScriptRunner>(
                provider, new ChildProcessRunner(script, limit, provider.GetRequiredService<TimeProvider>())));
        }

        // Registered even with --mitigate off, so that announcements from an earlier run are withdrawn.
        if (settings.Get(MitigationSettings.ExaBgp) is not null || settings.Get(MitigationSettings.GoBgp) is not null)
        {
            services.AddSingleton<IBanOutput>(provider => ActivatorUtilities.CreateInstance<BgpAnnouncer>(
                provider,
                DaemonOf(settings, provider.GetRequiredService<TimeProvider>()),
                settings.Get(MitigationSettings.Refresh)));
        }
    }

    public void Map(IEndpointRouteBuilder api) => BanRoutes.Map(api.MapGroup("").AtLeader());

    private static IBgpDaemon DaemonOf(SettingValues settings, TimeProvider time)
    {
        var attributes = new PathAttributes(
            settings.Get(MitigationSettings.NextHop), settings.Get(MitigationSettings.Communities));
        var client =
            new ChildProcessRunner(settings.Get(MitigationSettings.GoBgpClient), GoBgpDaemon.CommandTimeout, time);
        return settings.Get(MitigationSettings.GoBgp) is { } address
            ? new GoBgpDaemon(client, address, attributes)
            : new ExaBgpDaemon(settings.Get(MitigationSettings.ExaBgp)!, attributes);
    }
}
