using Anomaly.Host.Clustering;
using Anomaly.Host.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Anomaly.Host.Service;

/// <summary>Says whether this node may act on the world now. It is asked before each alert, call and route.</summary>
internal sealed class Mandate(Func<Task<bool>> isHeld)
{
    public static Mandate Always { get; } = new(() => Task.FromResult(true));

    public Task<bool> IsHeldAsync() => isHeld();
}

/// <summary>Marks a route that only the leader can answer.</summary>
internal sealed record LeaderRoute;

/// <summary>The work that must be done only once. In a cluster the leader does it.</summary>
internal static class Duties
{
    public const string Key = "duty";

    /// <summary>Offers a worker, a listener or a source of status: at once, or when this node leads.</summary>
    public static IServiceCollection AddDuty<TRole, TPart>(this IServiceCollection services, SettingValues settings)
        where TRole : class
        where TPart : class, TRole
    {
        services.TryAddSingleton(Mandate.Always);
        services.TryAddSingleton<TPart>();
        return ClusterSettings.IsOn(settings)
            ? services.AddKeyedSingleton<TRole>(Key, (all, _) => all.GetRequiredService<TPart>())
            : services.AddSingleton<TRole>(all => all.GetRequiredService<TPart>());
    }

    public static TBuilder AtLeader<TBuilder>(this TBuilder route)
        where TBuilder : IEndpointConventionBuilder => route.WithMetadata(new LeaderRoute());
}
