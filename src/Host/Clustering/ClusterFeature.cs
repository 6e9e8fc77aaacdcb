using Anomaly.Actors.Clustering;
using Anomaly.Actors.Nodes;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Anomaly.Host.Clustering;

/// <summary>Makes this process a node: alone, or with --cluster one of several.</summary>
internal sealed class ClusterFeature : IServiceFeature
{
    public IReadOnlyList<ISetting> Settings => ClusterSettings.All;

    public IEnumerable<string> Check(SettingValues settings) => ClusterChecks.FaultsOf(settings);

    public void AddTo(IServiceCollection services, SettingValues settings)
    {
        if (!ClusterSettings.IsOn(settings))
        {
            services.AddSingleton<INode, LoneNode>();
            return;
        }

        services.AddSingleton(ClusterSettings.OptionsOf(settings)).AddSingleton(NodeOf);
        services.AddSingleton<INode>(all => all.GetRequiredService<ClusterNode>());
        services.AddSingleton(all => new Mandate(all.GetRequiredService<ClusterNode>().HasMajorityAsync));
        services.AddSingleton<Leadership>().AddSingleton<Register>().AddSingleton<Joining>();
        services.AddSingleton<LeaderForwarding>();
        services.AddSingleton<IIncidentListener>(all => all.GetRequiredService<Leadership>());
        services.AddSingleton<IStatusSource>(all => all.GetRequiredService<Leadership>());
        services.AddSingleton<IStatusSource, ClusterStatus>();
        services.AddHostedService<IncidentRelay>();
        services.AddHostedService(all => all.GetRequiredService<Leadership>());
        services.AddHostedService<Membership>();
    }

    public void Use(IApplicationBuilder requests)
    {
        if (requests.ApplicationServices.GetService<LeaderForwarding>() is { } forwarding)
        {
            requests.Use(forwarding.InvokeAsync);
        }
    }

    public void Map(IEndpointRouteBuilder api) => NodeRoutes.Map(api);

    private static ClusterNode NodeOf(IServiceProvider services)
    {
        var options = services.GetRequiredService<ClusterOptions>();
        ClusterChecks.TryPort(options.Address);
        var log = ActivatorUtilities.CreateInstance<AkkaLog>(services);
        return new ClusterNode(options, services.GetRequiredService<Leadership>(), log.Note);
    }
}
