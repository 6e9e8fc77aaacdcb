using Anomaly.Actors.Nodes;

namespace Anomaly.Actors.Clustering;

#pragma warning disable CS0618 // The released type implements this interface.
public sealed partial class ClusterNode : INode
{
    [Obsolete("The nodes' messages are an internal detail of the service.")]
    public Switchboard Switchboard => field ??= new(Router);
}
