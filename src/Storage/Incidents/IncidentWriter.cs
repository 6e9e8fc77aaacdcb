using Microsoft.Extensions.Logging;

namespace Anomaly.Storage.Incidents;

/// <summary>Writes the changed incidents from memory to the database.</summary>
internal sealed class IncidentWriter(
    RecentIncidents recent, IncidentTable table, TimeProvider time, ILogger<IncidentWriter> log)
    : BacklogWriter("incidents", time)
{
    private const int PerTransaction = 100;

    private static readonly TimeSpan MaxWait = TimeSpan.FromMilliseconds(400);

    /// <summary>Waits at most 400 ms for a write attempt, and not at all while the store is failing.</summary>
    public async Task WaitBrieflyAsync(Task attempt, CancellationToken cancellation)
    {
        if (!IsFailing)
        {
            await attempt.WaitAsync(MaxWait, Time, cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    protected override async Task WriteAsync(CancellationToken cancellation)
    {
        foreach (var incidents in recent.Unwritten().Chunk(PerTransaction))
        {
            await table.SaveAsync(incidents, cancellation);
            recent.MarkWritten(incidents);
        }
    }

    protected override void Stopped()
    {
        if (recent.Unwritten().Count is > 0 and var count)
        {
            log.LogError("The latest changes of {Count} incidents could not be stored, and are lost.", count);
        }
    }
}
