using System.Globalization;
using Anomaly.Core;

namespace Anomaly.Host.Output;

/// <summary>Incidents as CSV, with the JSON keys as columns.</summary>
internal static class IncidentCsv
{
    public static void Write(IEnumerable<Incident> incidents, Stream output)
    {
        using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        text.WriteLine(string.Join(',', IncidentFields.All.Select(field => field.Name)));
        foreach (var incident in incidents)
        {
            text.WriteLine(string.Join(',', IncidentFields.All.Select(field => CellOf(field.Value(incident)))));
        }
    }

    private static string CellOf(object? value) => value switch
    {
        null => "",
        long number => number.ToString(CultureInfo.InvariantCulture),
        IReadOnlyList<Vote> votes => string.Join(' ', votes.Select(vote =>
            string.Create(CultureInfo.InvariantCulture, $"{vote.Method}:{vote.Score}/{vote.Threshold}"))),
        IReadOnlyList<AttackVector> vectors => string.Join(' ', vectors.Select(vector => vector.Name)),
        Dictionary<string, IReadOnlyList<Fact>> evidence => CsvCell.Of(string.Join("; ",
            evidence.SelectMany(method => method.Value.Select(fact => $"{method.Key}.{fact.Name}={fact.Value}")))),
        _ => CsvCell.Of((string)value),
    };
}
