using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Detectors.Summaries;

namespace Anomaly.Host.Settings;

/// <summary>The settings that decide which incidents an input yields, for every command that detects.</summary>
internal static class SharedDetectionSettings
{
    public static readonly Setting<IReadOnlyList<string>> Methods = new(
        "methods", "NAME,...", $"The methods that vote: {string.Join(", ", Detectors.Methods.Names)}. Default: all.",
        Detectors.Methods.Names, text => ValueParser.Subset(text, Detectors.Methods.Names))
    { IsList = true };

    public static readonly Setting<Sensitivity> Sensitivity = new(
        "sensitivity", "low|normal|high", "How small an event may be and still be reported. Default: normal.",
        Detectors.Sensitivity.Normal, ValueParser.Choice<Sensitivity>);

    public static readonly Setting<IReadOnlyList<IgnoredTraffic>> Ignore = new(
        "ignore", "RULE,...", $"Traffic to leave out, with its replies. A rule is {IgnoreRuleParser.Syntax}.",
        [], IgnoreRuleParser.Parse)
    { IsList = true };

    public static readonly Setting<BinWidth> Bin = new(
        "bin", "DURATION", "The width of the time bins, from 1s to 1h. Default: 1m.",
        BinWidth.OneMinute, text => new BinWidth((long)ValueParser.Duration(text, "1s", "1h").TotalMilliseconds));

    public static readonly Setting<TimeSpan> Pause = new(
        "pause", "DURATION", "The quiet time that ends an incident; five times as long for a scan. Default: 12m.",
        new DetectionSettings().LongestPause, text => ValueParser.Duration(text, "1s", "1d"));

    /// <summary>The time zone also affects detection, but is listed in <see cref="InputSettings"/>.</summary>
    public static IReadOnlyList<ISetting> All { get; } =
        [NetworkSettings.Networks, Sensitivity, Ignore, Methods, Bin, Pause];

    public static DetectionSettings From(SettingValues settings) => new()
    {
        Bin = settings.Get(Bin),
        EnabledMethods = settings.Get(Methods),
        Networks = settings.Get(NetworkSettings.Networks),
        Sensitivity = settings.Get(Sensitivity),
        Ignored = settings.Get(Ignore),
        LongestPause = settings.Get(Pause),
        TimeZone = settings.Get(InputSettings.TimeZone),
    };
}
