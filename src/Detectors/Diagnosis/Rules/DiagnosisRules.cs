using Anomaly.Core;
using Anomaly.Detectors.Diagnosis.Floods;
using Anomaly.Detectors.Diagnosis.Scans;

namespace Anomaly.Detectors.Diagnosis.Rules;

/// <summary>The stateless rules, configured with the operator's networks, limits and sensitivity.</summary>
internal sealed class DiagnosisRules
{
    public DiagnosisRules(DetectionSettings settings)
    {
        Networks = new NetworkSet(settings.Networks);
        Floods = new FloodRule(new FloodThresholds(settings.Sensitivity), new RateLimitTable(settings.Limits));
        Bursts = new BurstFloodRule(Floods, settings.Bin);
        Carpets = new CarpetBombingRule(Floods);
        DistributedScans = new DistributedScanRule(new ScanThresholds(settings.Sensitivity), Networks);
        FlashCrowds = new FlashCrowdRule(new FlashCrowdThresholds(settings.Sensitivity));
        HeavyFlows = new HeavyFlowRule(new HeavyFlowThresholds(settings.Sensitivity));
    }

    public NetworkSet Networks { get; }

    public FloodRule Floods { get; }

    public BurstFloodRule Bursts { get; }

    public CarpetBombingRule Carpets { get; }

    public DistributedScanRule DistributedScans { get; }

    public FlashCrowdRule FlashCrowds { get; }

    public HeavyFlowRule HeavyFlows { get; }
}
