using System.Text.Json.Nodes;
using Anomaly.Evaluation.Results;
using Anomaly.Evaluation.Scoring;

namespace Anomaly.Host.Output;

/// <summary>Prints the evaluation scores. In JSON and CSV, the "record" field gives each row's type.</summary>
internal static class ScoreOutput
{
    private static readonly string[] OfEvents =
        ["events", "found", "named", "split", "median_delay_s", "worst_delay_s"];

    private static readonly string[] OfAlarms = ["false_alarms", "false_a_day", "incidents", "incidents_a_day", "days"];
    private static readonly string[] OfBins = ["tpr", "fpr", "da", "f", "ed", "3ded", "accuracy"];

    private static readonly string[] OfFaults =
        ["seed", "fault", "case", "start", "end", "kind", "source", "target", "detail"];

    private static readonly Section[] Sections =
    [
        new("Events and alarms", "score", ["sampling", "methods", .. OfEvents, .. OfAlarms]),
        new("The papers' metrics, over bins", "score", ["sampling", "methods", .. OfBins]),
        new("By case, with the methods together", "case", ["sampling", "case", .. OfEvents]),
        new("ROC points of the votes, before the diagnosis", "roc", ["sampling", "methods", "strength", .. OfBins]),
        new("Faults of the methods together", "fault", ["sampling", .. OfFaults]),
    ];

    public static void Write(IReadOnlyList<ScoredInput> scoredInputs, bool withRoc, OutputFormat format, Stream output)
    {
        List<JsonObject> rows =
        [
            .. RowsOf("score", scoredInputs, ScoreRows.ByMethodSet),
            .. RowsOf("case", scoredInputs, ScoreRows.ByCase),
            .. withRoc ? RowsOf("roc", scoredInputs, ScoreRows.Roc) : [],
            .. RowsOf("fault", scoredInputs, some => some.SelectMany(DetectionErrorRows.Of)),
        ];

        using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        switch (format)
        {
            case OutputFormat.Json:
                rows.ForEach(row => text.WriteLine(row.ToJsonString()));
                break;
            case OutputFormat.Csv:
                EvaluationRowWriter.WriteCsv(
                    ["record", .. Sections.SelectMany(section => section.Columns).Distinct()], rows, text);
                break;
            default:
                WriteTables(rows.ToLookup(row => $"{row["record"]}"), text);
                break;
        }
    }

    /// <summary>Seeds are pooled; sampling rates are kept apart.</summary>
    private static IEnumerable<JsonObject> RowsOf(
        string record,
        IReadOnlyList<ScoredInput> scoredInputs,
        Func<IEnumerable<ScoredInput>, IEnumerable<JsonObject>> rowsOf)
    {
        foreach (var atOneRate in scoredInputs.GroupBy(scored => scored.Link?.Sampling))
        {
            foreach (var row in rowsOf(atOneRate))
            {
                if (atOneRate.Key is { } sampling)
                {
                    row.Insert(0, "sampling", sampling);
                }

                row.Insert(0, "record", record);
                yield return row;
            }
        }
    }

    private static void WriteTables(ILookup<string, JsonObject> rows, TextWriter text)
    {
        foreach (var (index, section) in Sections.Where(section => rows.Contains(section.Record)).Index())
        {
            text.WriteLine(index == 0 ? section.Title : $"\n{section.Title}");
            var own = rows[section.Record];
            EvaluationRowWriter.WriteTable([.. section.Columns.Where(own.First().ContainsKey)], own, text);
        }

        if (!rows.Contains("fault"))
        {
            text.WriteLine("\nThe methods together missed, misnamed and split nothing, and raised no false alarm.");
        }
    }

    private sealed record Section(string Title, string Record, string[] Columns);
}
