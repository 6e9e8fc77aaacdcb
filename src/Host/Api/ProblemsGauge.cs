using System.Diagnostics.Metrics;
using Microsoft.Extensions.Hosting;

namespace Anomaly.Host.Api;

/// <summary>Publishes the number of problems in /api/v1/status, so that one alert rule covers them all.</summary>
internal sealed class ProblemsGauge(ServiceStatus status, IMeterFactory meters) : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken)
    {
        meters.Create("Anomaly").CreateObservableGauge(
            "anomaly.problems", () => status.Problems().Count, "{problem}", "Problems listed in /api/v1/status.");
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
