using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Series;

/// <summary>A series that one method needs. It is measured once a bin, however often that bin is read.</summary>
internal interface IMethodSeries : IPersistent
{
    /// <summary>The name of this series' section in a snapshot.</summary>
    string Name { get; }

    /// <returns>A function that adds the bin's measurement to its sketch.</returns>
    Func<BinSketch, BinSketch> Extend(SampledFlow[] sample);
}
