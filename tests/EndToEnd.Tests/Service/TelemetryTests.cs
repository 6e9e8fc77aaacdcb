using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace Anomaly.EndToEnd.Tests.Service;

public sealed class TelemetryTests
{
    [FactWith("promtool")]
    public async Task The_metrics_of_a_busy_service_pass_promtool()
    {
        await using var service = await new RunningService("--networks", "100.64.0.0/16").StartAsync();
        using var background = service.SendBackground();
        using var flood = service.SendSynFlood("100.64.3.7");
        await service.UntilAsync("records", async () =>
            (await service.GetAsync("/api/v1/status")).GetProperty("records").GetInt64() > 1500);
        (await service.Http.PostAsync("/api/v1/reload", null)).Dispose();

        var metrics = await service.Http.GetStringAsync("/metrics");

        using var promtool = Process.Start(new ProcessStartInfo("promtool", ["check", "metrics"])
        {
            RedirectStandardInput = true,
            RedirectStandardError = true,
        })!;
        await promtool.StandardInput.WriteAsync(metrics);
        promtool.StandardInput.Close();
        Assert.Equal("", await promtool.StandardError.ReadToEndAsync());
        await promtool.WaitForExitAsync();
        Assert.Equal(0, promtool.ExitCode);
        Assert.Contains("anomaly_reloads_total{outcome=\"applied\"} 1", metrics, StringComparison.Ordinal);
        Assert.Matches(@"\nanomaly_\w*records_total\S* [1-9]", metrics);
    }

    [Theory]
    [InlineData("http", HttpProtocols.Http1)]
    [InlineData("grpc", HttpProtocols.Http2)]
    public async Task Metrics_traces_and_logs_reach_a_collector_by_the_end(string protocol, HttpProtocols spoken)
    {
        var received = new ConcurrentQueue<(string Path, string Key, string Body)>();
        await using var collector = await StartCollectorAsync(spoken, received);
        await using var service = new RunningService(
            "--otlp-endpoint", collector.Urls.Single(), "--otlp-protocol", protocol, "--log-format", "json");
        service.Variables["OTEL_EXPORTER_OTLP_HEADERS"] = "api-key=open-sesame";
        service.Variables["no_proxy"] = "127.0.0.1";
        await service.StartAsync();
        await service.GetAsync("/api/v1/status");

        Assert.Equal(0, await service.StopAsync());

        // Protocol buffers carry their strings as they are.
        string BodiesOf(string signal) => string.Concat(received
            .Where(request => request.Path.Contains(signal, StringComparison.Ordinal))
            .Select(request => request.Body));
        Assert.Contains("anomaly.problems", BodiesOf("metrics"), StringComparison.Ordinal);
        Assert.Contains("GET /api/v1/status", BodiesOf("trace"), StringComparison.Ordinal);
        Assert.DoesNotContain("readyz", BodiesOf("trace"), StringComparison.Ordinal);
        Assert.Contains($"HTTP on http://{service.HttpAddress}", BodiesOf("logs"), StringComparison.Ordinal);
        Assert.All(received, request => Assert.Equal("open-sesame", request.Key));
        Assert.All(service.Log.Split('\n'), line => Assert.StartsWith(
            "Anomaly.",
            JsonSerializer.Deserialize<JsonElement>(line).GetProperty("source").GetString(),
            StringComparison.Ordinal));
    }

    private static async Task<WebApplication> StartCollectorAsync(
        HttpProtocols spoken, ConcurrentQueue<(string Path, string Key, string Body)> received)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server =>
            server.Listen(IPAddress.Loopback, 0, listener => listener.Protocols = spoken));
        var collector = builder.Build();
        collector.Run(async context =>
        {
            using var body = new StreamReader(context.Request.Body);
            var key = context.Request.Headers["api-key"].ToString();
            received.Enqueue((context.Request.Path, key, await body.ReadToEndAsync()));
            if (spoken == HttpProtocols.Http2)
            {
                context.Response.ContentType = "application/grpc";
                context.Response.Headers["grpc-status"] = "0";
            }
        });
        await collector.StartAsync();
        return collector;
    }
}
