using Anomaly.Core;
using Anomaly.Host.Output;

namespace Anomaly.Host.Settings;

/// <summary>The settings that nearly every command accepts.</summary>
internal static class CommonSettings
{
    public static readonly Setting<string?> Config = new(
        "config", "FILE", "A YAML file of settings. Flags come first, then ANOMALY_* variables, then this file.",
        null, ValueParser.FilePath);

    public static readonly Setting<OutputFormat> Format = new(
        "format", "table|json|csv", "How to write the result; json is one object per line. Default: table.",
        OutputFormat.Table, ValueParser.Choice<OutputFormat>);
}
