using System.Globalization;
using System.Text.Json.Nodes;
using Anomaly.Core;
using Anomaly.Evaluation.Scoring;
using Anomaly.Simulation;

namespace Anomaly.Evaluation.Results;

/// <summary>Lists the errors of all methods combined: missed, misnamed and split events, and false alarms.</summary>
internal static class DetectionErrorRows
{
    public static IEnumerable<JsonObject> Of(ScoredInput scored)
    {
        var card = scored.Together;
        var rows = card.Events.Where(score => score.MustBeFound).SelectMany(OfEvent)
            .Concat(card.FalseAlarms.Select(OfFalseAlarm));
        foreach (var row in rows)
        {
            if (scored.Link is { } link)
            {
                row.Insert(0, "seed", link.Seed);
            }

            yield return row;
        }
    }

    public static string TimeOf(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    private static IEnumerable<JsonObject> OfEvent(EventScore score)
    {
        if (!score.IsFound)
        {
            yield return RowOf("missed", score.Event, score.Event.Note);
        }
        else if (!score.IsRightlyNamed)
        {
            var detail = score.Pieces.Count > 0
                ? Describe(score.Pieces)
                : $"matched only by another event's incident: {Describe(score.Incidents)}";
            yield return RowOf("misnamed", score.Event, detail);
        }

        if (score.IsSplit)
        {
            yield return RowOf("split", score.Event, $"{score.Pieces.Count} incidents: {Describe(score.Pieces)}");
        }
    }

    private static JsonObject OfFalseAlarm(Incident alarm)
    {
        var claim = new TruthEvent(alarm.Start, alarm.End, alarm.Kind, alarm.Source, alarm.Target);
        var row = RowOf("false-alarm", claim, alarm.Summary);
        row["case"] = null;
        return row;
    }

    private static string Describe(IReadOnlyList<Incident> incidents)
    {
        const int MaxShown = 3;
        var shown = incidents.Take(MaxShown)
            .Select(incident => $"[{WireName.Of(incident.Kind)} {TimeOf(incident.Start)}] {incident.Summary}");
        return string.Join("; ", shown) + (incidents.Count > MaxShown ? $"; {incidents.Count - MaxShown} more" : "");
    }

    private static JsonObject RowOf(string fault, TruthEvent what, string detail) => new()
    {
        ["fault"] = fault,
        ["case"] = ScoreRows.CaseOf(what),
        ["start"] = TimeOf(what.Start),
        ["end"] = TimeOf(what.End),
        ["kind"] = WireName.Of(what.Kind),
        ["source"] = what.Source?.ToString(),
        ["target"] = what.Target?.ToString(),
        ["detail"] = detail,
    };
}
