using Anomaly.Host.Api;
using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Anomaly.Host.Telemetry;

/// <summary>The log on standard error, /metrics, and the export of metrics, traces and logs over OTLP.</summary>
internal sealed class TelemetryFeature : IServiceFeature
{
    private const string OwnName = "Anomaly";

    public IReadOnlyList<ISetting> Settings =>
        [.. Reloadable, TelemetrySettings.OtlpEndpoint, TelemetrySettings.Protocol];

    public IReadOnlyList<ISetting> Reloadable => [TelemetrySettings.Level, TelemetrySettings.Format];

    public void AddTo(IServiceCollection services, SettingValues settings)
    {
        AddLog(services);
        var telemetry = services.AddOpenTelemetry()
            .ConfigureResource(resource => resource
                .AddService("anomaly", null, ServiceStatus.Version, false, Environment.MachineName)
                .AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics
                .AddMeter(OwnName, "System.Runtime", "Microsoft.AspNetCore.Hosting")
                // Prometheus reserves the suffix "_count" for histograms.
                .AddView("dotnet.process.cpu.count", "dotnet.process.cpus")
                .AddView("dotnet.assembly.count", MetricStreamConfiguration.Drop)
                .AddView("dotnet.timer.count", MetricStreamConfiguration.Drop)
                .AddView("dotnet.thread_pool.thread.count", "dotnet.thread_pool.threads")
                .AddPrometheusExporter(prometheus =>
                {
                    prometheus.ScopeInfoEnabled = false;
                    prometheus.ScrapeResponseCacheDurationMilliseconds = 0;
                }));
        if (settings.Get(TelemetrySettings.OtlpEndpoint) is { } endpoint)
        {
            var isGrpc = settings.Get(TelemetrySettings.Protocol) == OtlpProtocol.Grpc;
            AddExport(telemetry, isGrpc ? OtlpExportProtocol.Grpc : OtlpExportProtocol.HttpProtobuf, endpoint);
        }
    }

    public void MapRoot(IEndpointRouteBuilder root)
    {
        var scrape = root.CreateApplicationBuilder().UseOpenTelemetryPrometheusScrapingEndpoint(_ => true).Build();
        root.MapGet("/metrics", (HttpRequest request) => scrape(request.HttpContext))
            .WithSummary("The metrics as Prometheus text.")
            .Produces<string>(contentType: "text/plain");
    }

    private static void AddLog(IServiceCollection services)
    {
        services.AddSingleton<ConsoleFormatter, LogLineFormatter>().AddLogging(logging => logging.AddConsole(console =>
        {
            console.FormatterName = LogLineFormatter.FormatterName;
            console.LogToStandardErrorThreshold = LogLevel.Trace;

            // A stalled log reader must not block detection. The logger reports how many lines it dropped.
            console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
        }));
        services.AddOptions<LoggerFilterOptions>().Configure<LiveSettings>((filter, live) => filter.AddFilter(
            (category, level) => LogFilter.Admits(live.Current.Get(TelemetrySettings.Level), category ?? "", level)));
    }

    private static void AddExport(OpenTelemetryBuilder telemetry, OtlpExportProtocol protocol, Uri endpoint)
    {
        telemetry.Services.AddHostedService<OtlpFailureLogger>();
        telemetry
            .WithLogging(_ => { }, logs => logs.IncludeFormattedMessage = true)
            .WithTracing(traces => traces.AddSource(OwnName).AddAspNetCoreInstrumentation(requests =>
                requests.Filter = context => context.Request.Path.StartsWithSegments("/api")))
            .UseOtlpExporter(protocol, endpoint);
    }
}
