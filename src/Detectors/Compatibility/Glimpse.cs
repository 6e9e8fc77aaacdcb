using Anomaly.Core;
using Anomaly.Detectors.FastPath;

namespace Anomaly.Detectors.Alarms;

/// <summary>The released form of <see cref="TargetSample"/>.</summary>
[Obsolete("The fast path is an internal detail of the service.")]
public readonly record struct Glimpse(Flow Flow, Prefix Watched, bool IsFromWatched, double Weight)
{
    internal static Glimpse Of(TargetSample sample) =>
        new(sample.Flow, sample.Target, sample.IsFromTarget, sample.Weight);

    internal TargetSample ToSample() => new(Flow, Watched, IsFromWatched, Weight);
}
