using System.Diagnostics.Metrics;
using Anomaly.Host.Service;
using Anomaly.Host.Terminal;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Reloading;

/// <param name="Faults">Why the old settings stay; null if the new ones hold.</param>
/// <param name="NeedsRestart">The settings that differ from those at the start, and do not apply yet.</param>
internal sealed record ReloadOutcome(string? Faults, IReadOnlyList<string> NeedsRestart);

/// <summary>Reads the settings again, and tells the log, the status and the metrics how that went.</summary>
internal sealed class Reloader(LiveSettings settings, IMeterFactory meters, ILogger<Reloader> log) : IStatusSource
{
    private readonly Lock _gate = new();

    private readonly Counter<long> _reloads = meters.Create("Anomaly").CreateCounter<long>(
        "anomaly.reloads", "{reload}", "Readings of the settings after the start, by outcome.");

    public ReloadOutcome Last { get; private set; } = new(null, []);

    /// <param name="cause">For the log, such as "SIGHUP".</param>
    /// <param name="isRetry">The same faults as before are then not told again.</param>
    public ReloadOutcome Reload(string cause, bool isRetry = false)
    {
        lock (_gate)
        {
            var before = Last;
            Last = Attempt();
            if (!isRetry || Last.Faults != before.Faults)
            {
                Tell(cause);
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
            yield return $"The old settings stay until these faults are mended: {faults}";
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

    private void Tell(string cause)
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
