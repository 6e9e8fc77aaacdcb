using System.Globalization;
using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>Writes known events as CSV.</summary>
public static class TruthFile
{
    private const string TimeFormat = "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK";

    public static IReadOnlyList<string> RequiredColumns { get; } = ["start", "end", "kind", "source", "target"];

    /// <summary>If any event has a case name, a last column "case" is added.</summary>
    public static void Write(TextWriter writer, IReadOnlyList<TruthEvent> events)
    {
        var hasCases = events.Any(known => known.Case.Length > 0);
        string[] WithCase(string name, string[] row) => hasCases ? [.. row, name] : row;

        WriteRow(writer, WithCase("case", [.. RequiredColumns, "note"]));
        foreach (var known in events)
        {
            var (start, end, kind, source, target, note) = known;
            string[] row = [Format(start), Format(end), WireName.Of(kind), $"{source}", $"{target}", note];
            WriteRow(writer, WithCase(known.Case, row));
        }
    }

    private static string Format(DateTimeOffset time) =>
        time.UtcDateTime.ToString(TimeFormat, CultureInfo.InvariantCulture);

    private static void WriteRow(TextWriter writer, string[] fields) =>
        writer.Write(string.Join(',', fields.Select(CsvEscaping.Escape)) + '\n');
}
