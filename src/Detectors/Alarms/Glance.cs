using Anomaly.Core;

namespace Anomaly.Detectors.Alarms;

/// <summary>A record to or from a busy host or prefix.</summary>
/// <param name="Weight">How many such records it stands for.</param>
public readonly record struct Glimpse(Flow Flow, Prefix Watched, bool IsFromWatched, double Weight);

/// <summary>A sample of the records of busy targets that arrived in the last moment.</summary>
/// <param name="Time">When it was taken, by the wall clock.</param>
/// <param name="IsScaled">Whether the weights make up for records that an overload dropped.</param>
public sealed record Glance(long Time, Glimpse[] Glimpses, bool IsScaled = false);
