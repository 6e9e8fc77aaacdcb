using System.Globalization;
using System.Text;
using Anomaly.Core;

namespace Anomaly.Alerting;

/// <summary>Formats an alert as text. Control characters in the headline and the values become spaces.</summary>
internal static class AlertText
{
    private const int MaxHeadlineLength = 300;
    private const int MaxValueLength = 100;

    private static readonly string[] ShownFields =
    [
        "id", "severity", "kind", "vector", "source", "target", "protocol", "source_port", "target_port", "direction",
        "partition", "start", "end", "peak_bps", "peak_pps", "usual_bps",
    ];

    public static string HeadlineOf(Alert alert)
    {
        var severity = WireName.Of(alert.Severity).ToUpperInvariant();
        var lead = alert.Event switch
        {
            AlertEvent.Opened => severity,
            AlertEvent.Escalated => $"NOW {severity}",
            _ => WireName.Of(alert.Event).ToUpperInvariant(),
        };
        return OneLine($"[{lead}] {alert.Summary}", MaxHeadlineLength);
    }

    /// <summary>The incident's main fields that have a value, by their names in the record.</summary>
    public static IEnumerable<(string Name, string Value)> FactsOf(Alert alert)
    {
        foreach (var name in ShownFields)
        {
            if (alert.Field(name) is { } value)
            {
                yield return (name, OneLine(value, MaxValueLength));
            }
        }
    }

    /// <summary>The main fields as readable text, one per line.</summary>
    public static string DetailsOf(Alert alert) => string.Join('\n', FactsOf(alert).Select(fact => fact.Name switch
    {
        "peak_bps" => $"peak: {Units.BitRate(NumberOf(fact.Value))}",
        "peak_pps" => $"peak packets: {Units.PacketRate(NumberOf(fact.Value))}",
        "usual_bps" => $"usual: {Units.BitRate(NumberOf(fact.Value))}",
        "end" => $"latest activity: {fact.Value}",
        _ => $"{fact.Name.Replace('_', ' ')}: {fact.Value}",
    }));

    public static string OneLine(string text, int longest)
    {
        var line = new StringBuilder();
        foreach (var rune in text.EnumerateRunes())
        {
            if (line.Length >= longest)
            {
                return line.Append("...").ToString();
            }

            var isControl = Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.Format
                or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
            line.Append(isControl ? " " : rune.ToString());
        }

        return line.ToString();
    }

    public static string TimeOf(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    private static double NumberOf(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
