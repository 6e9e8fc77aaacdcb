using Anomaly.Host.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Host.Service;

/// <summary>Puts the features together into one web application.</summary>
internal static class ServiceHost
{
    public static WebApplication Build(LiveSettings settings) => Build(settings, ServiceFeatures.All);

    public static WebApplication Build(LiveSettings settings, IReadOnlyList<IServiceFeature> features)
    {
        // Empty, so that no appsettings.json or ASPNETCORE_ variable can change what our settings say.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore();
        builder.Configuration.AddInMemoryCollection(OpenTelemetryVariables());
        builder.Services.AddSingleton<ServiceFailure>().Configure<HostOptions>(host =>
        {
            // ServiceRun does both, and tells the cause.
            host.BackgroundServiceExceptionBehavior = BackgroundServiceExceptionBehavior.Ignore;
            host.ShutdownTimeout = Timeout.InfiniteTimeSpan;
        });
        builder.Services.AddRoutingCore().AddSingleton(settings).AddSingleton(TimeProvider.System);
        foreach (var feature in features)
        {
            feature.AddTo(builder.Services, settings.Current);
        }

        var application = builder.Build();
        application.Use(application.Services.GetRequiredService<InnerRequests>().Remember);
        application.UseMiddleware<ErrorAnswers>().UseRouting().UseMiddleware<AccessGuard>();
        var api = application.MapGroup("/api/v1");
        foreach (var feature in features)
        {
            feature.Use(application);
            feature.Map(api);
            feature.MapRoot(application);
        }

        return application;
    }

    /// <summary>They tune the export (headers, interval, sampler), but cannot turn it on.</summary>
    private static IEnumerable<KeyValuePair<string, string?>> OpenTelemetryVariables() => new ConfigurationBuilder()
        .AddEnvironmentVariables()
        .Build()
        .AsEnumerable()
        .Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal));
}
