namespace Anomaly.Detectors.Summaries;

public readonly partial struct SampledFlow
{
    [Obsolete("Traffic classes are an internal detail of detection.")]
    public Shape Shape => (Shape)Class;
}
