using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Many sources share a SYN scan of one port, so that each sends too little to stand out.</summary>
internal sealed record DistributedScanSpec(Timing When, Prefix Target, ushort Port, int Sources)
    : AnomalySpec(When, Share: 1)
{
    internal override IAnomaly Plan(AnomalyBuildInputs context, Prng random)
    {
        var scan = new NetworkScanSpec(ScanProbe.Syn, When, Share) { Target = Target, Port = Port };
        var ofOneSource = context.AtRate(context.PacketsPerSecond / Sources);
        var scans = Enumerable.Range(0, Sources).Select(_ => new NetworkScan(scan, ofOneSource, random));
        var note = $"incoming syn network scan from {Sources} sources";
        return new MultiPartAnomaly(context.Truth(IncidentKind.NetworkScan, source: null, Target, note), [.. scans]);
    }
}
