using Akka.Actor;
using Anomaly.Actors.Live;
using Anomaly.Actors.Nodes;

namespace Anomaly.Actors.Ingestion;

/// <summary>Carries a node's glances to their partitions, and bounds how much of them is under way.</summary>
internal sealed class GlancePost(IActorRef partitions)
{
    /// <summary>About 4 MB, which delays a heartbeat on the same connection by a few milliseconds.</summary>
    private const int MostGlimpses = 32_768;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private int _glimpses;

    /// <summary>Otherwise a lookout goes on gathering, in its fixed room, for its next glance.</summary>
    public bool HasRoom => Volatile.Read(ref _glimpses) < MostGlimpses;

    /// <summary>Ends when the glance is judged or given up. The closed bin has its flows in any case.</summary>
    public async Task SendAsync(GlanceAt glance)
    {
        Interlocked.Add(ref _glimpses, glance.Glance.Glimpses.Length);
        await Asking.OrNothing<Receipt>(partitions, glance, Patience);
        Interlocked.Add(ref _glimpses, -glance.Glance.Glimpses.Length);
    }
}
