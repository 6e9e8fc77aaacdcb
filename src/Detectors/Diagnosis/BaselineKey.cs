using Anomaly.Core;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Detectors.Diagnosis;

/// <summary>Identifies a baseline: one traffic class to or from one host, prefix or port.</summary>
internal readonly record struct BaselineKey(Prefix Target, TrafficClass Class, GroupView View)
{
    public bool Equals(BaselineKey other) => Target.First.Low == other.Target.First.Low && Class == other.Class
        && View == other.View && Target.First.High == other.Target.First.High && Target.Length == other.Target.Length;

    public override int GetHashCode() => Target.GetHashCode() + (int)Class + ((int)View << 4);
}

/// <summary>Returns a target's baseline for one traffic class in one bin.</summary>
/// <param name="isSent">True for traffic from the target, false for traffic to it.</param>
internal delegate Volume TargetBaseline(TrafficClass trafficClass, bool isSent);
