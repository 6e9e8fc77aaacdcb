using Anomaly.Host.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Anomaly.Host.Service;

/// <summary>One part of the service, with its settings, its workers and its routes.</summary>
internal interface IServiceFeature
{
    IReadOnlyList<ISetting> Settings { get; }

    /// <summary>The settings that the feature applies without a restart, through <see cref="LiveSettings"/>.</summary>
    IReadOnlyList<ISetting> Reloadable => [];

    /// <summary>
    /// Checks the combination of settings, each already valid on its own. Returns one line per error.
    /// </summary>
    IEnumerable<string> Check(SettingValues settings) => [];

    void AddTo(IServiceCollection services, SettingValues settings);

    /// <param name="requests">The middleware pipeline, after routing and access control.</param>
    void Use(IApplicationBuilder requests)
    {
    }

    /// <param name="api">The routes under /api/v1. GET needs the read-only token, anything else the full one.</param>
    void Map(IEndpointRouteBuilder api)
    {
    }

    /// <param name="root">The routes outside /api/v1, with the same access control.</param>
    void MapRoot(IEndpointRouteBuilder root)
    {
    }
}
