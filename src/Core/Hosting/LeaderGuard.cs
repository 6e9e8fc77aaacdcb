namespace Anomaly.Core;

/// <summary>
/// Says whether this node is the leader now. It is checked before each alert, script call and BGP command.
/// </summary>
internal sealed class LeaderGuard(Func<Task<bool>> isHeld)
{
    public static LeaderGuard Always { get; } = new(() => Task.FromResult(true));

    public Task<bool> IsHeldAsync() => isHeld();
}
