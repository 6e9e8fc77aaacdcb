using Anomaly.Actors.Clustering;
using Anomaly.Actors.Nodes;
using Anomaly.Core;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Anomaly.Host.Clustering;

/// <summary>Sets up this process as a standalone node or, with --cluster, as a member of a cluster.</summary>
internal sealed class ClusterFeature : IServiceFeature
{
    public IReadOnlyList<ISetting> Settings => ClusterSettings.All;

    public IEnumerable<string> Check(SettingValues settings) => ClusterChecks.FaultsOf(settings);

    public void AddTo(IServiceCollection services, SettingValues settings)
    {
        if (!ClusterSettings.IsOn(settings))
        {
            services.AddSingleton<IServiceNode, StandaloneNode>();
            return;
        }

        services.AddSingleton(ClusterOptionsBuilder.OptionsOf(settings)).AddSingleton(NodeOf);
        services.AddSingleton<IServiceNode>(all => all.GetRequiredService<ClusterNode>());
        services.AddSingleton(all => new LeaderGuard(all.GetRequiredService<ClusterNode>().HasMajorityAsync));
        services.AddSingleton<LeaderTaskRunner>().AddSingleton<StoredClusterMembers>().AddSingleton<ClusterJoiner>();
        services.AddSingleton<LeaderForwardingMiddleware>();
        services.AddSingleton<IIncidentListener>(all => all.GetRequiredService<LeaderTaskRunner>());
        services.AddSingleton<IStatusSource>(all => all.GetRequiredService<LeaderTaskRunner>());
        services.AddSingleton<IStatusSource, ClusterStatus>();
        services.AddHostedService<IncidentSyncService>();
        services.AddHostedService(all => all.GetRequiredService<LeaderTaskRunner>());
        services.AddHostedService<ClusterMembershipService>();
    }

    public void Use(IApplicationBuilder requests)
    {
        if (requests.ApplicationServices.GetService<LeaderForwardingMiddleware>() is { } forwarding)
        {
            requests.Use(forwarding.InvokeAsync);
        }
    }

    public void Map(IEndpointRouteBuilder api) => NodeRoutes.Map(api);

    private static ClusterNode NodeOf(IServiceProvider services)
    {
        var options = services.GetRequiredService<ClusterOptions>();
        ClusterChecks.TryPort(options.Address);
        var log = ActivatorUtilities.CreateInstance<AkkaLogFilter>(services);
        return new ClusterNode(options, services.GetRequiredService<LeaderTaskRunner>(), log.Note);
    }
}
