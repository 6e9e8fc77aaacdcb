using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Anomaly.Host.Service;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace Anomaly.Host.Telemetry;

/// <summary>
/// Writes each log entry as one line. Line breaks and control characters are replaced, so input text cannot forge log
/// lines or inject terminal escape sequences.
/// </summary>
internal sealed class LogLineFormatter(LiveSettings settings, TimeProvider time) : ConsoleFormatter(FormatterName)
{
    public const string FormatterName = "lines";

    private const int MaxTextLength = 8000;

    private static readonly JsonSerializerOptions Json =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public override void Write<TState>(
        in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
    {
        var message = Sanitize(logEntry.Formatter(logEntry.State, logEntry.Exception) + CauseOf(logEntry.Exception));
        var now = time.GetUtcNow().ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);
        var (level, priority) = logEntry.LogLevel switch
        {
            <= LogLevel.Debug => ("debug", 7),
            LogLevel.Information => ("info", 6),
            LogLevel.Warning => ("warning", 4),
            _ => ("error", 3),
        };
        textWriter.WriteLine(settings.Current.Get(TelemetrySettings.Format) switch
        {
            LogFormat.Json => JsonOf(now, level, message, logEntry.Category, logEntry.State),
            LogFormat.Journal => $"<{priority}>{message}",
            _ => $"{now} {level}: {message}",
        });
    }

    private static string JsonOf(string now, string level, string message, string source, object? state)
    {
        var line = new Dictionary<string, object?>
        {
            ["time"] = now,
            ["level"] = level,
            ["source"] = source,
            ["message"] = message,
        };
        if (Activity.Current is { Recorded: true } activity)
        {
            line["trace_id"] = activity.TraceId.ToString();
        }

        var fields = state as IEnumerable<KeyValuePair<string, object?>> ?? [];
        foreach (var (name, value) in fields.Where(field => field.Key != "{OriginalFormat}"))
        {
            line.TryAdd(JsonNamingPolicy.SnakeCaseLower.ConvertName(name), JsonValueOf(value));
        }

        return JsonSerializer.Serialize(line, Json);
    }

    private static object? JsonValueOf(object? value) => value switch
    {
        null or bool or int or uint or long or ulong or ushort => value,
        double number when double.IsFinite(number) => number,
        _ => Sanitize(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
    };

    private static string Sanitize(string text)
    {
        var shown = string.Concat(text.EnumerateRunes().Take(MaxTextLength).Select(Sanitize));
        return text.Length > MaxTextLength ? shown + "..." : shown;
    }

    // Format characters include those that reverse the direction of writing.
    private static string Sanitize(Rune character) => Rune.GetUnicodeCategory(character) switch
    {
        _ when Rune.IsWhiteSpace(character) => " ",
        UnicodeCategory.Control or UnicodeCategory.Format => "?",
        _ => character.ToString(),
    };

    private string CauseOf(Exception? failure) => failure switch
    {
        null => "",
        _ when settings.Current.Get(TelemetrySettings.Level) == Verbosity.Debug => $": {failure}",
        _ => $" ({failure.GetType().Name}): {failure.Message}",
    };
}
