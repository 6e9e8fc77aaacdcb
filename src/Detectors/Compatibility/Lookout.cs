using Anomaly.Core;
using Anomaly.Detectors.FastPath;

namespace Anomaly.Detectors.Alarms;

/// <inheritdoc cref="TargetSampler"/>
[Obsolete("The fast path is an internal detail of the service.")]
public sealed class Lookout(DetectionSettings settings)
{
    private readonly TargetSampler _sampler = new(settings);

    public void Add(FlowBatch batch) => _sampler.Add(batch.Flows, batch.Weight);

    /// <inheritdoc cref="TargetSampler.Take"/>
    public Glance? Take(long now) => _sampler.Take(now) is { } batch ? Glance.Of(batch) : null;
}
