namespace Anomaly.Actors.Clustering;

/// <summary>The work that only one node of a cluster may do. Called on an actor's thread, it must not block.</summary>
public interface ILeader
{
    /// <summary>Called when this node becomes the leader, which happens at most once in a process.</summary>
    void Lead();

    /// <summary>Completes when another node may take over.</summary>
    Task ResignAsync();
}
