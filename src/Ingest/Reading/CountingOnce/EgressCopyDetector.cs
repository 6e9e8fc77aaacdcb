using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Recognizes egress records of packets that the same exporter has reported at ingress.</summary>
internal sealed class EgressCopyDetector
{
    private const int Capacity = 1 << 16;

    private readonly RecentKeys _reportingIngress = new(Capacity);
    private bool _hasSeenEgress;

    /// <summary>True for an egress record whose input interface sends ingress records.</summary>
    public bool IsCopy(in Flow flow, ObservedAt observedAt, long now)
    {
        _hasSeenEgress |= observedAt == ObservedAt.Egress;
        if (flow.InputInterface == 0 || (observedAt == ObservedAt.Unknown && !_hasSeenEgress))
        {
            return false;
        }

        // IPv4 and IPv6 are configured apart, and may be observed in different directions.
        var key = flow.Exporter.Hash((2UL * flow.InputInterface) + (flow.Source.IsV4 ? 0UL : 1));
        if (observedAt == ObservedAt.Egress)
        {
            return _reportingIngress.Contains(key, now);
        }

        _reportingIngress.Add(key, now);
        return false;
    }
}
