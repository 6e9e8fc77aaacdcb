using Anomaly.Host.Output;

namespace Anomaly.Host.Settings;

/// <summary>Those that nearly every command takes.</summary>
internal static class CommonSettings
{
    public static readonly Setting<string?> Config = new(
        "config", "FILE", "A YAML file of settings. Flags come first, then ANOMALY_* variables, then this file.",
        null, Values.FilePath);

    public static readonly Setting<OutputFormat> Format = new(
        "format", "table|json|csv", "How to write the result; json is one object a line. Default: table.",
        OutputFormat.Table, Values.Choice<OutputFormat>);
}
