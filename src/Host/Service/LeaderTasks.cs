using Anomaly.Core;
using Anomaly.Host.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Anomaly.Host.Service;

/// <summary>Marks a route that only the leader can answer.</summary>
internal sealed record LeaderRoute;

/// <summary>Registers work that only one node may do, such as alerting. In a cluster the leader does it.</summary>
internal static class LeaderTasks
{
    public const string Key = "duty";

    /// <summary>
    /// Registers a worker, listener or status source. It is active immediately on a standalone node, and in a cluster
    /// only while this node is the leader.
    /// </summary>
    public static IServiceCollection AddLeaderTask<TRole, TPart>(
        this IServiceCollection services, SettingValues settings)
        where TRole : class
        where TPart : class, TRole
    {
        services.TryAddSingleton(LeaderGuard.Always);
        services.TryAddSingleton<TPart>();
        return ClusterSettings.IsOn(settings)
            ? services.AddKeyedSingleton<TRole>(Key, (all, _) => all.GetRequiredService<TPart>())
            : services.AddSingleton<TRole>(all => all.GetRequiredService<TPart>());
    }

    public static TBuilder AtLeader<TBuilder>(this TBuilder route)
        where TBuilder : IEndpointConventionBuilder => route.WithMetadata(new LeaderRoute());
}
