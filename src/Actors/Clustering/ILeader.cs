namespace Anomaly.Actors.Clustering;

/// <summary>The work that only one node of a cluster may do. Called on an actor's thread, it must not block.</summary>
public interface ILeader
{
    /// <summary>It happens at most once in a node's life.</summary>
    void Lead();

    /// <summary>Ends when another node may take over.</summary>
    Task ResignAsync();
}
