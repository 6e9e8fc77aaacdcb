using Anomaly.Mitigation.Bans;

namespace Anomaly.Mitigation.Workers;

/// <summary>Supplies the policy, which may change while the service runs.</summary>
internal interface IBanPolicySource
{
    event Action<BanPolicy>? Changed;

    BanPolicy Current { get; }
}
