using Anomaly.Host.Api;
using Anomaly.Host.Service;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Host.Startup;

/// <summary>Puts the features together into one web application.</summary>
internal static class ServiceHost
{
    public static WebApplication Build(LiveSettings settings) => Build(settings, ServiceFeatures.All);

    public static WebApplication Build(LiveSettings settings, IReadOnlyList<IServiceFeature> features)
    {
        // An empty builder, so that no appsettings.json or ASPNETCORE_ variable can override our settings.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore();
        builder.Configuration.AddInMemoryCollection(OpenTelemetryVariables());
        builder.Services.AddSingleton<WorkerFailureMonitor>().Configure<HostOptions>(host =>
        {
            // ServiceRunner handles worker failures and the shutdown timeout, and reports the cause.
            host.BackgroundServiceExceptionBehavior = BackgroundServiceExceptionBehavior.Ignore;
            host.ShutdownTimeout = Timeout.InfiniteTimeSpan;
        });
        builder.Services.AddRoutingCore().AddSingleton(settings).AddSingleton(TimeProvider.System);
        foreach (var feature in features)
        {
            feature.AddTo(builder.Services, settings.Current);
        }

        var application = builder.Build();
        application.Use(application.Services.GetRequiredService<ForwardedRequestHandler>().CapturePipeline);
        application.UseMiddleware<ErrorResponseMiddleware>().UseRouting().UseMiddleware<AccessControlMiddleware>();
        var api = application.MapGroup("/api/v1");
        foreach (var feature in features)
        {
            feature.Use(application);
            feature.Map(api);
            feature.MapRoot(application);
        }

        return application;
    }

    /// <summary>OTEL_ variables tune the OTLP export (headers, interval, sampler), but cannot turn it on.</summary>
    private static IEnumerable<KeyValuePair<string, string?>> OpenTelemetryVariables() => new ConfigurationBuilder()
        .AddEnvironmentVariables()
        .Build()
        .AsEnumerable()
        .Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal));
}
