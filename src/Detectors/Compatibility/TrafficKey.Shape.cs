using System.Runtime.CompilerServices;
using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Series;

public readonly partial record struct TrafficKey
{
    private const string Reason = "Traffic classes are an internal detail of detection.";

    [Obsolete(Reason)]
    public TrafficKey(Prefix Target, Shape Shape)
        : this(Target, (TrafficClass)Shape)
    {
    }

    [Obsolete(Reason)]
    public Shape Shape
    {
        get => (Shape)Class;
        init => Class = (TrafficClass)value;
    }

    // The released type was a positional record, for which the compiler generated this method.
    [Obsolete(Reason)]
    [CompilerGenerated]
    public void Deconstruct(out Prefix Target, out Shape Shape) => (Target, Shape) = (this.Target, this.Shape);
}
