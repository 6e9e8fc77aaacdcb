using Anomaly.Core;

namespace Anomaly.Tests.Support;

/// <summary>The leader guard of a node that is cut off from its cluster, until the test restores the quorum.</summary>
internal sealed class FakeQuorum
{
    private volatile bool _isRegained;
    private int _checks;

    public LeaderGuard Guard => new(() =>
    {
        Interlocked.Increment(ref _checks);
        return Task.FromResult(_isRegained);
    });

    /// <summary>A worker that checks a second time has finished acting on the first result.</summary>
    public bool WasAskedTwice => Volatile.Read(ref _checks) >= 2;

    public void Regain() => _isRegained = true;
}
