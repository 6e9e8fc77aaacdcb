using System.Diagnostics.Metrics;
using Anomaly.Core;
using Anomaly.Host.Service;
using Anomaly.Host.Terminal;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Reloading;

/// <param name="Faults">The errors for which the new settings were rejected; null if they were applied.</param>
/// <param name="NeedsRestart">The settings that changed since startup, but take effect only after a restart.</param>
internal sealed record ReloadOutcome(string? Faults, IReadOnlyList<string> NeedsRestart);

/// <summary>Reloads the settings, and reports the outcome in the log, the status and the metrics.</summary>
internal sealed class SettingsReloader(LiveSettings settings, IMeterFactory meters, ILogger<SettingsReloader> log)
    : IStatusSource
{
    private readonly Lock _gate = new();

    private readonly Counter<long> _reloads = meters.Create("Anomaly").CreateCounter<long>(
        "anomaly.reloads", "{reload}", "Reloads of the settings, by outcome.");

    public ReloadOutcome Last { get; private set; } = new(null, []);

    /// <param name="cause">For the log, such as "SIGHUP".</param>
    /// <param name="isRetry">If true, the same errors as last time are not reported again.</param>
    public ReloadOutcome Reload(string cause, bool isRetry = false)
    {
        lock (_gate)
        {
            var before = Last;
            Last = Attempt();
            if (!isRetry || Last.Faults != before.Faults)
            {
                ReportOutcome(cause);
            }

            return Last;
        }
    }

    public IEnumerable<(string Key, object? Value)> Status() => [("needs_restart", Last.NeedsRestart)];

    public IEnumerable<string> Problems()
    {
        var last = Last;
        if (last.Faults is { } faults)
        {
            yield return $"The old settings stay until these errors are fixed: {faults}";
        }

        if (last.NeedsRestart.Count > 0)
        {
            yield return $"Restart the service to apply the change of {string.Join(", ", last.NeedsRestart)}.";
        }
    }

    private ReloadOutcome Attempt()
    {
        try
        {
            return new(null, settings.Reload());
        }
        catch (CommandException faulty)
        {
            return Last with { Faults = faulty.Message.Replace("\n", " | ", StringComparison.Ordinal) };
        }
    }

    private void ReportOutcome(string cause)
    {
        _reloads.Add(1, new KeyValuePair<string, object?>("outcome", Last.Faults is null ? "applied" : "refused"));
        if (Last.Faults is null)
        {
            log.LogInformation("Reloaded the settings ({Cause})", cause);
        }

        foreach (var problem in Problems())
        {
            log.LogWarning("{Problem}", problem);
        }
    }
}
