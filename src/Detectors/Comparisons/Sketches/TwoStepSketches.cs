using Anomaly.Core;
using Anomaly.Detectors.Admire;
using Anomaly.Detectors.Admire.Traces;
using Anomaly.Detectors.Baselines.Pca;

namespace Anomaly.Detectors.Baselines.Sketches;

/// <summary>
/// Packet-count PCA without the split into sub-traffics that ADMIRE adds. Each hash function has one PCA over the
/// whole link, so an anomalous bin lists every source that sent in it.
/// </summary>
public static class TwoStepSketches
{
    public static IReadOnlySet<Address> Detect(Trace trace, AdmireOptions options) =>
        PacketCountPca.Detect(trace, options with { SubTraffics = 1 });
}
