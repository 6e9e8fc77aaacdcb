using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Api.Connections;

/// <summary>Counts displaced connections, and logs one warning for each period in which there are any.</summary>
internal sealed class ConnectionDisplacements(TimeProvider time, ILogger<ConnectionDisplacements> log)
{
    private static readonly TimeSpan ProblemDuration = TimeSpan.FromMinutes(1);

    private long _anonymous;
    private long _authorized;
    private volatile Displacement? _latest;

    public long Anonymous => Interlocked.Read(ref _anonymous);

    public long Authorized => Interlocked.Read(ref _authorized);

    /// <summary>Null if no connection was displaced in the last minute.</summary>
    public string? Problem => Recent is { } recent ? ProblemOf(recent) : null;

    private Displacement? Recent =>
        _latest is { } latest && time.GetElapsedTime(latest.Timestamp) < ProblemDuration ? latest : null;

    public void Record(OpenConnection displaced)
    {
        Interlocked.Increment(ref displaced.IsAuthorized ? ref _authorized : ref _anonymous);
        var isFirst = Recent is null;
        _latest = new Displacement(displaced.Source.ToString(), time.GetTimestamp());
        if (isFirst)
        {
            log.LogWarning("{Problem}", Problem);
        }
    }

    private static string ProblemOf(Displacement latest) =>
        "The API is at its limit of connections and closes the least important, most recently one from "
        + $"{latest.Source}. Stop that client, or restrict the HTTP port with a firewall.";

    private sealed record Displacement(string Source, long Timestamp);
}
