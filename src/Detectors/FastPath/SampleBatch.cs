using Anomaly.Core;

namespace Anomaly.Detectors.FastPath;

/// <summary>A sampled record to or from a tracked host or prefix.</summary>
/// <param name="Weight">How many such records it stands for.</param>
internal readonly record struct TargetSample(Flow Flow, Prefix Target, bool IsFromTarget, double Weight);

/// <summary>The samples of tracked targets that were collected since the previous batch.</summary>
/// <param name="Time">When it was taken, by the wall clock.</param>
/// <param name="IsScaled">Whether the weights make up for records that an overload dropped.</param>
internal sealed record SampleBatch(long Time, TargetSample[] Samples, bool IsScaled = false);
