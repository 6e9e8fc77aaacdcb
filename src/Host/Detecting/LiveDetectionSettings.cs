using Anomaly.Actors.Live;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Host.Collecting;
using Anomaly.Host.Settings;
using Anomaly.Ingest.Live;

namespace Anomaly.Host.Detecting;

internal static class LiveDetectionSettings
{
    public static readonly Setting<IReadOnlyList<LimitSetting>> Limits = new(
        "limits", "RULE,...", $"Rates that raise an alarm at once: {LimitSetting.Syntax}. Default: 20kpps,1Gbit/s.",
        [], LimitSetting.ParseList)
    { IsList = true };

    public static readonly Setting<TimeSpan> Lateness = new(
        "lateness", "DURATION", "How long a bin waits for its records; more than the active timeout. Default: 90s.",
        new LiveOptions().Lateness, text => ValueParser.Duration(text, "1s", "1h"));

    public static readonly Setting<TimeSpan> SaveEvery = new(
        "save-every", "DURATION", "How often the models are saved. Default: 5m.",
        new LiveOptions().SaveEvery, text => ValueParser.Duration(text, "1s", "1d"));

    public static readonly Setting<IReadOnlyList<string>> History = new(
        "history", "FILE,...", "Flow files or folders to learn from at startup, if there are no saved models.",
        [], text => text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
    { IsList = true };

    public static readonly Setting<bool> Live = new(
        "live", null, "Also run fast flood detection every second, as the service does.", false, ValueParser.Switch);

    public static readonly Setting<Prefix?> Explain = new(
        "explain", "ADDRESS|CIDR", "Show what was measured there, and why it was or was not reported.",
        null, text => Prefix.Parse(text));

    /// <summary>The settings that a command on files needs to detect as the service does.</summary>
    public static IReadOnlyList<ISetting> ForFiles { get; } = [Limits, NetworkSettings.Groups, Live, Lateness];

    /// <summary>Null unless --live turns on fast flood detection in the open bin.</summary>
    public static TimeSpan? LiveLatenessOf(SettingValues settings) =>
        settings.Get(Live) ? settings.Get(Lateness) : null;

    public static DetectionSettings DetectionOf(SettingValues settings) => SharedDetectionSettings.From(settings) with
    {
        Limits = LimitSetting.Resolve(
            settings.Get(Limits), settings.Get(NetworkSettings.Networks), settings.Get(NetworkSettings.Groups)),
    };

    public static DetectionSettings ForService(SettingValues settings)
    {
        var partitioner = new Partitioner(new CollectorOptions
        {
            PartitionBy = settings.Get(CollectingSettings.PartitionBy),
            MaxPartitions = CollectingSettings.PartitionLimitOf(settings),
            Rules = CollectingSettings.RulesOf(settings),
        });
        return DetectionOf(settings) with { PartitionOf = flow => partitioner.NameOf(partitioner.IndexOf(flow)) };
    }

    public static LiveOptions LiveOptionsOf(SettingValues settings) => new()
    {
        Lateness = settings.Get(Lateness),
        SaveEvery = settings.Get(SaveEvery),
        IsReplay = settings.Get(CollectingSettings.Clock) == ClockSource.Exporter,
        IsPartitioned = settings.Get(CollectingSettings.PartitionBy) != PartitionBy.None,
    };
}
