using Anomaly.Actors.Live;
using Anomaly.Detectors;
using Anomaly.Host.Collecting;
using Anomaly.Host.Settings;
using Anomaly.Ingest.Live;

namespace Anomaly.Host.Detecting;

internal static class DetectingSettings
{
    public static readonly Setting<IReadOnlyList<LimitRule>> Limits = new(
        "limits", "RULE,...", $"Rates that are an alarm at once, as {LimitRule.Syntax}. Default: 20kpps,1Gbit/s.",
        [], LimitRule.ParseList)
    { IsList = true };

    public static readonly Setting<TimeSpan> Lateness = new(
        "lateness", "DURATION", "How long a bin waits for its records; more than the active timeout. Default: 90s.",
        new LiveOptions().Lateness, text => Values.Duration(text, "1s", "1h"));

    public static readonly Setting<TimeSpan> SaveEvery = new(
        "save-every", "DURATION", "How often what was learned is saved. Default: 5m.",
        new LiveOptions().SaveEvery, text => Values.Duration(text, "1s", "1d"));

    public static readonly Setting<IReadOnlyList<string>> History = new(
        "history", "FILE,...", "Flow files or folders to learn from, at a start that finds nothing learned.",
        [], text => text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
    { IsList = true };

    public static DetectionSettings DetectionOf(SettingValues settings) => DetectionSetup.From(settings) with
    {
        Limits = LimitRule.Resolve(
            settings.Get(Limits), settings.Get(NetworkSettings.Networks), settings.Get(NetworkSettings.Groups)),
    };

    public static LiveOptions LiveOptionsOf(SettingValues settings) => new()
    {
        Lateness = settings.Get(Lateness),
        SaveEvery = settings.Get(SaveEvery),
        IsReplay = settings.Get(CollectingSettings.Clock) == ClockSource.Exporter,
    };
}
