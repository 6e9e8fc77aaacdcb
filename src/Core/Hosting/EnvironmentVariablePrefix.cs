namespace Anomaly.Core;

/// <summary>The names of the environment variables that hold settings.</summary>
internal static class EnvironmentVariablePrefix
{
    public const string Prefix = "ANOMALY_";

    public static bool Includes(string variable) => variable.StartsWith(Prefix, StringComparison.Ordinal);
}
