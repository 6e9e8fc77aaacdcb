using Anomaly.Actors.Nodes;
using Anomaly.Detectors.FastPath;
using Anomaly.Detectors.Senatus;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Actors.Live;

/// <summary>Starts the partition if it is not running on any node.</summary>
/// <param name="HasBins">Whether the sender has closed bins for it to fetch.</param>
internal sealed record WakePartition(string Partition, bool HasBins) : IPartitionMessage;

/// <summary>A sample batch for a partition. The reply is <see cref="Receipt"/>, after evaluation.</summary>
internal sealed record SampleBatchMessage(string Partition, SampleBatch Samples) : IPartitionMessage;

/// <summary>Trains a partition's models on an anomaly that an operator has labelled.</summary>
internal sealed record TrainOnAnomaly(string Partition, LabelledAnomaly Anomaly) : IPartitionMessage;

/// <summary>Asks a node for its closed bins, starting at a given bin. The reply is <see cref="FetchedBins"/>.</summary>
internal sealed record FetchBins(string Partition, long From) : INodeMessage;

/// <summary>One node's closed bins of a partition.</summary>
/// <param name="Bins">Oldest first, without the records of their host groups.</param>
/// <param name="Until">
/// The node has no other bins before this one. Null while its clock has no time, and <c>long.MaxValue</c> once it will
/// close no more bins.
/// </param>
/// <param name="WholeFrom">Bins before this one may lack input, on any node.</param>
/// <param name="JudgedBefore">Bins before this one are evaluated, according to the last acknowledgement.</param>
internal sealed record FetchedBins(BinSummary[] Bins, long? Until, long WholeFrom, long JudgedBefore) : INodeMessage;

/// <summary>Acknowledges that the bins before a given bin are evaluated, so the nodes can discard them.</summary>
/// <param name="HeardBefore">From this bin on, the evaluation did not include the receiver's flows.</param>
internal sealed record BinsEvaluated(string Partition, long Before, long HeardBefore) : INodeMessage;

/// <summary>Hands an open bin from a leaving node to another node. The reply is <see cref="Receipt"/>.</summary>
internal sealed record BinHandoff(string Partition, BinSummary Bin) : INodeMessage;
