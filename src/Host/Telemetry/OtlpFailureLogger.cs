using System.Diagnostics.Tracing;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Telemetry;

/// <summary>
/// Logs a warning when the OpenTelemetry collector is unreachable. The OTLP exporter reports this only to an
/// EventSource.
/// </summary>
internal sealed class OtlpFailureLogger(TimeProvider time, ILogger<OtlpFailureLogger> log)
    : EventListener, IHostedService
{
    private static readonly TimeSpan WarningInterval = TimeSpan.FromMinutes(10);

    private readonly Lock _gate = new();
    private DateTimeOffset _quietUntil;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == "OpenTelemetry-Exporter-OpenTelemetryProtocol")
        {
            EnableEvents(eventSource, EventLevel.Error);
        }
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        lock (_gate)
        {
            if (time.GetUtcNow() < _quietUntil)
            {
                return;
            }

            _quietUntil = time.GetUtcNow() + WarningInterval;
        }

        log.LogWarning(
            "Telemetry is not reaching its collector ({Cause}); check --otlp-endpoint and --otlp-protocol",
            eventData.EventName);
    }
}
