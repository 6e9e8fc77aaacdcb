using Anomaly.Core;
using Microsoft.Extensions.Logging;

namespace Anomaly.Storage.Sql;

/// <summary>Tracks which parts of the store are failing. It logs each outage and each recovery once.</summary>
internal sealed class StoreHealth(TimeProvider time, ILogger<StoreHealth> log)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, (string Problem, long FailedLast)> _failing = [];
    private long _failures;

    public long Failures => Interlocked.Read(ref _failures);

    public IReadOnlyList<string> Problems
    {
        get
        {
            lock (_gate)
            {
                return [.. _failing.Values.Select(each => each.Problem)];
            }
        }
    }

    /// <param name="part">Such as "The database in /var/lib/anomaly".</param>
    public StoreUnavailableException Failed(string part, string cause, Exception failure)
    {
        Interlocked.Increment(ref _failures);
        var message = $"{part} cannot be used: {cause.TrimEnd('.')}";
        var problem = $"{message}. Detection and alerting continue, and writes are retried.";
        lock (_gate)
        {
            if (!_failing.ContainsKey(part))
            {
                log.LogError("{Problem}", problem);
            }

            _failing[part] = (problem, time.GetTimestamp());
        }

        return new StoreUnavailableException(message, failure);
    }

    /// <param name="recoveryDelay">
    /// The time without failures that counts as recovery. A full disk accepts some writes and rejects others.
    /// </param>
    public void Succeeded(string part, TimeSpan recoveryDelay = default)
    {
        lock (_gate)
        {
            if (_failing.TryGetValue(part, out var fault) && time.GetElapsedTime(fault.FailedLast) >= recoveryDelay)
            {
                _failing.Remove(part);
                log.LogInformation("{Part} works again.", part);
            }
        }
    }
}
