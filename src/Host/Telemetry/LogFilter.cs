using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Telemetry;

/// <summary>Filters log entries by --log-level. Libraries are also limited to warnings or errors.</summary>
internal static class LogFilter
{
    public static bool Admits(Verbosity verbosity, string category, LogLevel level)
    {
        var least = verbosity switch
        {
            Verbosity.Debug => LogLevel.Debug,
            Verbosity.Info => LogLevel.Information,
            Verbosity.Warning => LogLevel.Warning,
            _ => LogLevel.Error,
        };
        return level >= least && level >= FloorOf(category);
    }

    private static LogLevel FloorOf(string category) => category.Split('.', 4) switch
    {
        ["Anomaly", ..] => LogLevel.Debug,

        // The program itself reports a failed start or worker when it exits, so do not log it twice.
        ["Microsoft", "Extensions", "Hosting", ..] => LogLevel.None,
        ["Microsoft" or "System", ..] => LogLevel.Error,
        _ => LogLevel.Warning,
    };
}
