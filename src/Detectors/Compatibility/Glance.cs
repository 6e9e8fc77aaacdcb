using Anomaly.Detectors.FastPath;

namespace Anomaly.Detectors.Alarms;

/// <summary>The released form of <see cref="SampleBatch"/>.</summary>
[Obsolete("The fast path is an internal detail of the service.")]
public sealed record Glance(long Time, Glimpse[] Glimpses, bool IsScaled = false)
{
    internal static Glance Of(SampleBatch batch) =>
        new(batch.Time, Array.ConvertAll(batch.Samples, Glimpse.Of), batch.IsScaled);

    internal SampleBatch ToBatch() => new(Time, Array.ConvertAll(Glimpses, each => each.ToSample()), IsScaled);
}
