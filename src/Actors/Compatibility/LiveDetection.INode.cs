using Anomaly.Actors.Nodes;
using Anomaly.Detectors;

namespace Anomaly.Actors.Live;

public sealed partial class LiveDetection
{
    [Obsolete("Run the service with 'anomaly serve', or use Pipeline.")]
    public LiveDetection(
        INode node, DetectionSettings settings, LiveOptions options, IPartitionHome home, TimeProvider time)
        : this(new NodeAdapter(node), settings, options, new PartitionHomeAdapter(home, settings), time)
    {
    }
}
