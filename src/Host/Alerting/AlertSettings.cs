using Anomaly.Alerting;
using Anomaly.Core;
using Anomaly.Host.Settings;

namespace Anomaly.Host.Alerting;

/// <summary>Which alerts are sent, how many per minute, and how long a failed delivery is retried.</summary>
internal static class AlertSettings
{
    public static readonly Setting<Severity> MinSeverity = new(
        "alert-severity", "info|warning|critical", "The lowest severity that sends an alert. Default: warning.",
        Severity.Warning, ValueParser.Choice<Severity>);

    public static readonly Setting<int> Limit = new(
        "alert-limit", "N", "The most alerts for new incidents per minute, for each severity. Default: 10.",
        10, text => (int)ValueParser.WholeNumber(text, 1, 1000));

    public static readonly Setting<TimeSpan> RetryFor = new(
        "alert-retry-for", "DURATION", "How long a failed delivery is retried. Default: 1h.",
        TimeSpan.FromHours(1), text => ValueParser.Duration(text, "1s", "7d"));

    public static IReadOnlyList<ISetting> All { get; } = [MinSeverity, Limit, RetryFor];

    public static AlertPolicy PolicyOf(SettingValues settings) =>
        new(settings.Get(MinSeverity), settings.Get(Limit), settings.Get(RetryFor));
}
