using Anomaly.Detectors.Statistics;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis;

/// <summary>Current traffic compared with its baseline.</summary>
internal readonly record struct RiseOverBaseline(Tally Now, Volume Baseline)
{
    public Volume Excess => Now.Volume.Above(Baseline);

    /// <summary>The multiple of the baseline, in flows, packets or bytes, whichever rose most.</summary>
    public double Factor => 1 / BaselineShare;

    /// <summary>The rise in standard deviations of sampling noise, based on the sampled packets.</summary>
    public double Significance => PoissonNoise.Excess(Now.SeenPackets, Now.SeenPackets * BaselineShare);

    private double BaselineShare => Math.Min(
        Share(Baseline.Flows, Now.Flows),
        Math.Min(Share(Baseline.Packets, Now.Packets), Share(Baseline.Bytes, Now.Bytes)));

    private static double Share(double usual, double now) => now > 0 ? Math.Min(1, usual / now) : 1;
}
