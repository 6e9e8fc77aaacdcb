using Anomaly.Actors.Nodes;
using Anomaly.Detectors.Alarms;
using Anomaly.Detectors.Senatus;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Actors.Live;

/// <summary>Starts the partition if it runs nowhere.</summary>
/// <param name="HasBins">Whether closed bins wait for it.</param>
internal sealed record Knock(string Partition, bool HasBins) : IPartitionMessage;

/// <summary>Answered with <see cref="Receipt"/> once it is judged.</summary>
internal sealed record GlanceAt(string Partition, Glance Glance) : IPartitionMessage;

internal sealed record Lesson(string Partition, LabelledAnomaly Anomaly) : IPartitionMessage;

/// <summary>Asks a node for its closed bins from one on. Answered with <see cref="Share"/>.</summary>
internal sealed record Collect(string Partition, long From) : INodeMessage;

/// <summary>What one node has seen of a partition.</summary>
/// <param name="Bins">Oldest first.</param>
/// <param name="Until">
/// It has no other bins before this. Null while the node has no time, and the maximum once it will close no more.
/// </param>
/// <param name="WholeFrom">The bins before this may lack input, at whichever node.</param>
/// <param name="JudgedBefore">As it was last told.</param>
internal sealed record Share(BinSummary[] Bins, long? Until, long WholeFrom, long JudgedBefore) : INodeMessage;

/// <summary>The bins before one are judged, and the nodes can let go of them.</summary>
/// <param name="HeardBefore">From this bin on, the receiver's own share was not in them.</param>
internal sealed record Judged(string Partition, long Before, long HeardBefore) : INodeMessage;

/// <summary>An open bin of a node that leaves. Answered with <see cref="Receipt"/>.</summary>
internal sealed record Bequest(string Partition, BinSummary Bin) : INodeMessage;
