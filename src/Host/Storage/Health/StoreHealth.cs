using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Storage.Health;

/// <summary>Tells once that a part of the store fails, and once that it works again.</summary>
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
        var problem = $"{message}. Detection and alerting go on, and storing is tried again.";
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

    /// <param name="calm">How long nothing must have failed: a full disk takes some writes and refuses others.</param>
    public void Worked(string part, TimeSpan calm = default)
    {
        lock (_gate)
        {
            if (_failing.TryGetValue(part, out var fault) && time.GetElapsedTime(fault.FailedLast) >= calm)
            {
                _failing.Remove(part);
                log.LogInformation("{Part} works again.", part);
            }
        }
    }
}
