using Anomaly.Host.Service;

namespace Anomaly.Host.Tests;

/// <summary>The mandate of a node that is cut off from its cluster, until the test gives it back.</summary>
internal sealed class Majority
{
    private volatile bool _isRegained;
    private int _questions;

    public Mandate Mandate => new(() =>
    {
        Interlocked.Increment(ref _questions);
        return Task.FromResult(_isRegained);
    });

    /// <summary>A worker that asks for the second time has done whatever followed from the first answer.</summary>
    public bool WasAskedTwice => Volatile.Read(ref _questions) >= 2;

    public void Regain() => _isRegained = true;
}
