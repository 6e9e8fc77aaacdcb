using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Anomaly.Mitigation.Bans;
using Anomaly.Mitigation.Workers;

namespace Anomaly.Host.Mitigation;

/// <summary>The ban policy from startup, with the networks and protected addresses of the latest reload.</summary>
internal sealed class LiveBanPolicy : IBanPolicySource
{
    private readonly LiveSettings _settings;

    public LiveBanPolicy(LiveSettings settings)
    {
        _settings = settings;
        settings.Changed += _ => Changed?.Invoke(Current);
    }

    public event Action<BanPolicy>? Changed;

    public BanPolicy Current => MitigationSettings.PolicyOf(_settings.AtStart) with
    {
        Networks = _settings.Current.Get(NetworkSettings.Networks),
        Protected = _settings.Current.Get(MitigationSettings.Protected),
    };
}
