using Anomaly.Core;

namespace Anomaly.Detectors.Senatus;

public sealed record SenatusOptions
{
    public static SenatusOptions Paper { get; } = new()
    {
        VoteThreshold = 0,
        FeaturesNeeded = 4,
        EdgeShare = double.PositiveInfinity,
        BarsKept = int.MaxValue,
        OnlyFalseAlarmsRaiseThresholds = false,
    };

    /// <summary>α: heuristic H1 keeps the flows of at most this many packets, as exported.</summary>
    public int SmallFlowPackets { get; init; } = 3;

    /// <summary>β: heuristic H2 keeps the flows of at most this many bytes, as exported.</summary>
    public int SmallFlowBytes { get; init; } = 64;

    /// <summary>K: how many values of a feature each bin elects.</summary>
    public int Senators { get; init; } = 20;

    /// <summary>
    /// How many histogram bars are stored per bin. More than K, because a senator's count is also needed in bins that
    /// did not elect it.
    /// </summary>
    public int BarsKept { get; init; } = 128;

    /// <summary>An AS that is on this share of the flows is replaced by its subnets.</summary>
    public double EdgeShare { get; init; } = 0.25;

    public int WindowBins { get; init; } = 30;

    /// <summary>C in λ = C / √max(n₁, n₂).</summary>
    public double Lambda { get; init; } = 2;

    /// <summary>The sparse entry, in standard deviations, that is a vote. In the paper any positive entry is.</summary>
    public double VoteThreshold { get; init; } = 6;

    /// <summary>
    /// How many of the four features must vote. The paper requires all four, which misses floods to random ports.
    /// </summary>
    public int FeaturesNeeded { get; init; } = 1;

    /// <summary>θ₁ until it is learned: the suspicious flows to one host that make a DDoS.</summary>
    public int DdosFlows { get; init; } = 20;

    /// <summary>θ₂ until it is learned: the suspicious flows between two hosts that make a DoS.</summary>
    public int DosFlows { get; init; } = 20;

    /// <summary>θ₃ until it is learned: the hosts probed by one source on one port that make a network scan.</summary>
    public int ScanFlows { get; init; } = 20;

    /// <summary>
    /// If false, as in the paper, a series of large attacks raises the thresholds, and smaller attacks are then missed.
    /// </summary>
    public bool OnlyFalseAlarmsRaiseThresholds { get; init; } = true;

    internal bool IsSmall(in Flow flow, Heuristic heuristic) =>
        heuristic == Heuristic.FewPackets
            ? flow.Packets <= (long)SmallFlowPackets * flow.Sampling
            : flow.Has(FlowTraits.HasBytes) && flow.Bytes <= (long)SmallFlowBytes * flow.Sampling;
}
