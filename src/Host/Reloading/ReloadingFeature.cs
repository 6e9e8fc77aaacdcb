using Anomaly.Core;
using Anomaly.Host.Api;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Anomaly.Host.Reloading;

/// <summary>Reloads the settings without a restart: on SIGHUP, a file change or POST /reload.</summary>
internal sealed class ReloadingFeature : IServiceFeature
{
    public IReadOnlyList<ISetting> Settings => [];

    public void AddTo(IServiceCollection services, SettingValues settings) => services
        .AddSingleton<SettingsReloader>()
        .AddSingleton<IStatusSource>(provider => provider.GetRequiredService<SettingsReloader>())
        .AddHostedService<ReloadTriggers>();

    public void Map(IEndpointRouteBuilder api) =>
        api.MapPost("/reload", Reload)
            .WithSummary("Reload the settings. If any is invalid, none is applied.")
            .Produces<Reloaded>();

    private static IResult Reload(HttpContext context, SettingsReloader reloader)
    {
        var outcome = reloader.Reload($"asked by {CallerIdentity.Of(context)}");
        return outcome.Faults is { } faults
            ? ApiJson.Error(StatusCodes.Status422UnprocessableEntity, faults)
            : Results.Ok(new Reloaded(outcome.NeedsRestart));
    }

    private sealed record Reloaded(IReadOnlyList<string> NeedsRestart);
}
