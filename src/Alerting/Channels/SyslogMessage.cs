using System.Text;
using Anomaly.Core;

namespace Anomaly.Alerting.Channels;

internal enum SyslogFacility
{
    User = 1,
    Daemon = 3,
    Local0 = 16,
    Local1,
    Local2,
    Local3,
    Local4,
    Local5,
    Local6,
    Local7,
}

/// <summary>An alert as a message of RFC 5424.</summary>
internal static class SyslogMessage
{
    private const int Critical = 2;
    private const int Warning = 4;
    private const int Notice = 5;
    private const int Informational = 6;

    /// <summary>The fields go in the text, because structured data needs a registered enterprise number.</summary>
    public static byte[] Of(Alert alert, SyslogFacility facility)
    {
        var facts = AlertText.FactsOf(alert).Prepend((Name: "alert", Value: alert.Id));
        var pairs = string.Join(' ', facts.Select(fact => $"{fact.Name}=\"{Escaped(fact.Value)}\""));
        var text = $"{Escaped(AlertText.HeadlineOf(alert))} {pairs}";
        var byteOrderMark = Ascii.IsValid(text) ? "" : "\uFEFF";
        var priority = 8 * (int)facility + LevelOf(alert);
        var origin = $"{HostName()} anomaly {Environment.ProcessId}";
        var header = $"<{priority}>1 {AlertText.TimeOf(alert.Time)} {origin} {WireName.Of(alert.Event)}";
        return Encoding.UTF8.GetBytes($"{header} - {byteOrderMark}{text}");
    }

    private static int LevelOf(Alert alert) => alert switch
    {
        { Event: AlertEvent.Ended } => Notice,
        { Severity: Severity.Critical } => Critical,
        { Severity: Severity.Warning } => Warning,
        _ => Informational,
    };

    private static string HostName() =>
        Environment.MachineName is { Length: > 0 } name && !name.AsSpan().ContainsAnyExceptInRange('!', '~')
            ? name
            : "-";

    private static string Escaped(string text) => text
        .Replace("\\", "\\\\", StringComparison.Ordinal)
        .Replace("\"", "\\\"", StringComparison.Ordinal);
}
