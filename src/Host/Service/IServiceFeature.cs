using Anomaly.Host.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Anomaly.Host.Service;

/// <summary>One part of the service, with its settings, its workers and its routes.</summary>
internal interface IServiceFeature
{
    IReadOnlyList<ISetting> Settings { get; }

    /// <summary>Those of the settings that it follows through <see cref="LiveSettings"/>, without a restart.</summary>
    IReadOnlyList<ISetting> Reloadable => [];

    /// <summary>What is wrong with settings that are each valid on their own; one line for each fault.</summary>
    IEnumerable<string> Check(SettingValues settings) => [];

    void AddTo(IServiceCollection services, SettingValues settings);

    /// <param name="requests">Those that have found their route and passed the guard.</param>
    void Use(IApplicationBuilder requests)
    {
    }

    /// <param name="api">The routes under /api/v1. GET needs the read-only token, anything else the full one.</param>
    void Map(IEndpointRouteBuilder api)
    {
    }

    /// <param name="root">The routes outside /api/v1, under the same guard.</param>
    void MapRoot(IEndpointRouteBuilder root)
    {
    }
}
