using System.Net.Sockets;
using Akka.Actor;
using Akka.Cluster;

namespace Anomaly.Actors.Clustering;

/// <summary>Removes a node whose process has ended, without waiting for the split brain resolver.</summary>
/// <remarks>
/// Missing heartbeats may mean a crash, a network split or a node that is starved of CPU, so the resolver has to wait.
/// But the kernel of a starved node still accepts connections, and a split network does not answer. Only when the
/// process is gone is a connection refused. A firewall can refuse one too, so only the majority acts on it.
/// </remarks>
internal sealed class CrashedNodeRemover : ReceiveActor, IWithTimers
{
    private static readonly TimeSpan ProbeInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(1);

    public CrashedNodeRemover(Cluster cluster, Func<Task<bool>> hasMajority) => ReceiveAsync<ProbeDue>(async due =>
    {
        foreach (var member in cluster.State.Unreachable.Where(member => member.Status != MemberStatus.Down))
        {
            if (await IsRefusedAsync(member.Address) && await hasMajority())
            {
                cluster.Down(member.Address);
            }
        }

        ScheduleProbe();
    });

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => ScheduleProbe();

    private static async Task<bool> IsRefusedAsync(Address node)
    {
        using var timeout = new CancellationTokenSource(ConnectTimeout);
        using var client = new TcpClient();
        try
        {
            await client.ConnectAsync(node.Host!, node.Port!.Value, timeout.Token);

            // Each probe takes a place in the backlog of a paused process, so it is not repeated at once.
            await Task.Delay(ConnectTimeout);
            return false;
        }
        catch (Exception failure) when (failure is SocketException or OperationCanceledException)
        {
            return failure is SocketException { SocketErrorCode: SocketError.ConnectionRefused };
        }
    }

    private void ScheduleProbe() => Timers.StartSingleTimer(nameof(ProbeDue), new ProbeDue(), ProbeInterval);

    private sealed record ProbeDue;
}
