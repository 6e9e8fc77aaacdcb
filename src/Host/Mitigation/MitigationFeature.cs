using Anomaly.Host.Mitigation.Bans;
using Anomaly.Host.Mitigation.Bgp;
using Anomaly.Host.Mitigation.Manual;
using Anomaly.Host.Mitigation.Records;
using Anomaly.Host.Mitigation.Script;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Host.Mitigation;

/// <summary>Bans for floods, carried out by the notify script and over BGP.</summary>
internal sealed class MitigationFeature : IServiceFeature
{
    public IReadOnlyList<ISetting> Settings => MitigationSettings.All;

    public IReadOnlyList<ISetting> Reloadable { get; } = [NetworkSettings.Networks, MitigationSettings.Protected];

    public IEnumerable<string> Check(SettingValues settings) => MitigationChecks.FaultsOf(settings);

    public void AddTo(IServiceCollection services, SettingValues settings)
    {
        services.AddMetrics().AddSingleton(BanPolicy.Of(settings));
        services.AddSingleton<Ledger>().AddSingleton<LedgerTables>().AddSingleton<Bookkeeper>();
        services.AddSingleton<AuditTrail>().AddSingleton<BanBook>().AddSingleton<BanDesk>();
        services.AddDuty<IStatusSource, MitigationStatus>(settings);
        services.AddDuty<IIncidentListener, Mitigator>(settings).AddDuty<IHostedService, Mitigator>(settings);

        if (settings.Get(MitigationSettings.NotifyScript) is { } script)
        {
            var limit = settings.Get(MitigationSettings.ScriptTimeout);
            services.AddSingleton<IBanOutlet>(provider => ActivatorUtilities.CreateInstance<ScriptCaller>(
                provider, new ChildProgram(script, limit, provider.GetRequiredService<TimeProvider>())));
        }

        // Also with --mitigate off, so that what an earlier run announced is withdrawn.
        if (settings.Get(MitigationSettings.ExaBgp) is not null || settings.Get(MitigationSettings.GoBgp) is not null)
        {
            services.AddSingleton<IBanOutlet>(provider => ActivatorUtilities.CreateInstance<Announcer>(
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
        var client = new ChildProgram(settings.Get(MitigationSettings.GoBgpClient), GoBgp.Patience, time);
        return settings.Get(MitigationSettings.GoBgp) is { } address
            ? new GoBgp(client, address, attributes)
            : new ExaBgp(settings.Get(MitigationSettings.ExaBgp)!, attributes);
    }
}
